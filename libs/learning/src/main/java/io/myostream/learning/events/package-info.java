/**
 * Learns to detect brief gestures: their repetitions, the windows made from them, and the training.
 */
@NullMarked
package io.myostream.learning.events;

import org.jspecify.annotations.NullMarked;
