package io.myostream.devices.source;

/** Takes what a driver reads. */
public interface SampleSink {
  /** A new run of samples begins. It comes before the first sample, and after a device restarts. */
  void begin(StreamInfo info);

  /** One value for each channel. The array is used again. */
  void sample(double[] values);

  /** So many samples were lost before the next one. */
  void missing(long samples);

  /** So many lines or packets could not be read. */
  void garbled(long count);
}
