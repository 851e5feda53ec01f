/** The commands that connect a device, and that emulate one. */
@NullMarked
package io.myostream.cli.source;

import org.jspecify.annotations.NullMarked;
