/** Byte streams to and from devices: serial ports, sockets and pipes. */
@NullMarked
package io.myostream.devices.link;

import org.jspecify.annotations.NullMarked;
