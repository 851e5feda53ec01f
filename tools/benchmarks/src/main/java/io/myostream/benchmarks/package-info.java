/**
 * What all benchmarks run on: simulated signal, and models trained on it. They measure speed, never
 * accuracy.
 */
@NullMarked
package io.myostream.benchmarks;

import org.jspecify.annotations.NullMarked;
