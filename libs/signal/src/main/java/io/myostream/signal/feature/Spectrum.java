package io.myostream.signal.feature;

import static io.myostream.signal.feature.Amplitude.ratio;

/** Features of a channel's power spectrum. */
final class Spectrum {
  private Spectrum() {}

  static double meanPower(ChannelWindow trace) {
    return totalPower(trace) / trace.bins();
  }

  static double meanFrequency(ChannelWindow trace) {
    double[] power = trace.power();
    double weighted = 0;
    for (int k = 0; k < trace.bins(); k++) {
      weighted += k * power[k];
    }
    return ratio(weighted, totalPower(trace)) * binHz(trace);
  }

  static double medianFrequency(ChannelWindow trace) {
    double[] power = trace.power();
    double half = totalPower(trace) / 2;
    double sum = 0;
    for (int k = 0; k < trace.bins(); k++) {
      sum += power[k];
      if (sum > half) {
        return k * binHz(trace);
      }
    }
    return 0;
  }

  private static double totalPower(ChannelWindow trace) {
    return Amplitude.absoluteSum(trace.power(), 0, trace.bins());
  }

  /** As in LibEMG's MATLAB reference, the last bin counts as half the rate. */
  private static double binHz(ChannelWindow trace) {
    return ratio(trace.rateHz / 2, trace.bins() - 1);
  }
}
