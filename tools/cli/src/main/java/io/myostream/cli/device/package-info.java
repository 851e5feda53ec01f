/** The commands that describe, pause and resume a device. */
@NullMarked
package io.myostream.cli.device;

import org.jspecify.annotations.NullMarked;
