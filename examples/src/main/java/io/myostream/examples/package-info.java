/** A gateway and a robot, short enough to copy. */
@NullMarked
package io.myostream.examples;

import org.jspecify.annotations.NullMarked;
