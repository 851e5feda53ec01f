/** Drivers: each turns one device's protocol into samples. */
@NullMarked
package io.myostream.devices.source;

import org.jspecify.annotations.NullMarked;
