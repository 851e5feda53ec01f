/** Sends a device's gestures, events and axes to a robot, with the robot's timeout built in. */
@NullMarked
package io.myostream.cli.robot;

import org.jspecify.annotations.NullMarked;
