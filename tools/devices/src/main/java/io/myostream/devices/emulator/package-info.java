/** Emulated devices, which play a recording in their maker's protocol. */
@NullMarked
package io.myostream.devices.emulator;

import org.jspecify.annotations.NullMarked;
