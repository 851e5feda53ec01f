/** The gateway: it times a driver's samples, cuts them into frames, and sends them to a system. */
@NullMarked
package io.myostream.devices.gateway;

import org.jspecify.annotations.NullMarked;
