/** Lab Streaming Layer, through its optional native library. */
@NullMarked
package io.myostream.devices.lsl;

import org.jspecify.annotations.NullMarked;
