package io.myostream.signal.feature;

/** The sums and counts behind the commonest features, from one pass over a channel. */
final class Tally {
  double magnitude;
  double length;
  float crossings;
  float turns;
  float jumps;

  private final Kernels kernels;
  private final Kernels.Thresholds thresholds;
  private final float[] lanes = new float[5 * Kernels.LANES];

  Tally(Kernels kernels, FeatureSet features) {
    this.kernels = kernels;
    thresholds =
        new Kernels.Thresholds(
            setting(features, Feature.ZC),
            setting(features, Feature.SSC),
            setting(features, Feature.WAMP));
  }

  private static float setting(FeatureSet features, Feature feature) {
    return (float)
        features.specs().stream()
            .filter(spec -> spec.feature() == feature)
            .mapToDouble(FeatureSpec::setting)
            .findFirst()
            .orElse(0);
  }

  void load(float[] x, int from, int to) {
    int rest = from + 1 + Lanes.whole(to - from - 2);
    kernels.tally(x, from + 1, rest, thresholds, lanes);
    magnitude = Lanes.sum(lanes, 0) + (double) Math.abs(x[from]);
    length = Lanes.sum(lanes, 1);
    crossings = Lanes.sum(lanes, 2);
    turns = Lanes.sum(lanes, 3);
    jumps = Lanes.sum(lanes, 4);
    for (int i = rest; i < to; i++) {
      float step = x[i] - x[i - 1];
      float size = Math.abs(step);
      magnitude += Math.abs(x[i]);
      length += size;
      crossings +=
          (float) ((x[i] * x[i - 1] < 0 ? 1 : 0) & (size >= thresholds.crossing() ? 1 : 0));
      turns += i + 1 < to && step * (x[i] - x[i + 1]) >= thresholds.turn() ? 1f : 0f;
      jumps += size > thresholds.jump() ? 1f : 0f;
    }
  }

  /** The modulus of the mean complex square root. */
  double meanRoot(float[] x, int from, int to) {
    int rest = from + Lanes.whole(to - from);
    kernels.roots(x, from, rest, lanes);
    double real = Lanes.sum(lanes, 0);
    double imaginary = Lanes.sum(lanes, 1);
    for (int i = rest; i < to; i++) {
      real += Math.sqrt(Math.max(x[i], 0));
      imaginary += Math.sqrt(Math.max(-x[i], 0));
    }
    return Math.sqrt(real * real + imaginary * imaginary) / (to - from);
  }
}
