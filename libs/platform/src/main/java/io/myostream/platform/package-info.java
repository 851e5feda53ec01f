/** What the services share. */
@NullMarked
package io.myostream.platform;

import org.jspecify.annotations.NullMarked;
