/**
 * From probabilities to what a robot should do: the settings of a deployment, smoothing, and drift.
 */
@NullMarked
package io.myostream.classifier.control;

import org.jspecify.annotations.NullMarked;
