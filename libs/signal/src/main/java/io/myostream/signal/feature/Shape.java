package io.myostream.signal.feature;

/** How spiky and how lopsided each channel is, whatever its size. */
final class Shape {
  static final int VALUES = 4;

  private final int length;
  private final Kernels kernels;
  private final Sheet ofSamples;
  private final Sheet ofSteps;

  Shape(int channels, int length, Kernels kernels) {
    this.length = length;
    this.kernels = kernels;
    ofSamples = new Sheet(4, channels);
    ofSteps = new Sheet(4, channels);
  }

  void load(Sheet samples, Sheet steps) {
    kernels.squares(samples, 0, length, ofSamples, 0);
    kernels.moments(samples, length, ofSamples);
    kernels.squares(steps, 0, length - 1, ofSteps, 0);
    kernels.moments(steps, length - 1, ofSteps);
  }

  static void write(ChannelWindow channel, double setting, float[] out, int at) {
    channel.sheets().shape().writeChannel(channel.channel(), out, at);
  }

  private void writeChannel(int channel, float[] out, int at) {
    // A silent channel counts as any other that is constant.
    boolean silent = ofSamples.get(0, channel) < Amplitude.POWER_FLOOR;
    out[at] = silent ? 0 : (float) Math.log(ofSamples.get(1, channel) / Math.sqrt(length));
    out[at + 1] = silent ? 0 : (float) Math.log((double) length * ofSamples.get(3, channel));
    out[at + 2] = (float) (ofSamples.get(2, channel) * Math.sqrt(length));
    out[at + 3] = (float) (ofSteps.get(2, channel) * Math.sqrt(length - 1.0));
  }
}
