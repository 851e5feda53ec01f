package io.myostream.signal.feature;

import java.util.List;

/** How a {@link Feature} is computed: on each channel alone, or on several together. */
sealed interface Definition permits PerChannel, Definition.AcrossChannels {
  /** A name for each value that the feature gives on these channels, which count from 0. */
  List<String> columns(String name, List<Integer> channels);

  /** The order of its values on these channels, in words. */
  default String order(List<Integer> channels) {
    return "as its columns are named";
  }

  /** A feature that takes its channels together, such as a covariance. */
  non-sealed interface AcrossChannels extends Definition {
    /** Prepares for windows of one shape. The result may own scratch space. */
    Calculator open(List<Integer> channels, int length, double rateHz, Kernels kernels);

    /** Computes the feature on one window after another. */
    @FunctionalInterface
    interface Calculator {
      /** Writes one value for each of the feature's columns to {@code out}, from {@code at}. */
      void write(Sheets window, float[] out, int at);
    }
  }
}
