package io.myostream.signal.recipe;

import io.myostream.signal.Numbers;
import io.myostream.signal.Segmentation;
import io.myostream.signal.feature.FeatureExtractor;
import io.myostream.signal.feature.FeatureSet;
import java.util.List;

/** What a model sees of a window. {@code toString} gives the text that {@link #parse} reads. */
public sealed interface Representation
    permits Representation.Samples, Representation.Features, Stft, History, Envelopes {
  /** The dimensions of the tensor. */
  List<Integer> shape(int channels, int length);

  /** An extractor for windows of this shape and rate. */
  Extractor extractor(int channels, int length, double rateHz);

  /** How many samples before a window's start its extractor reads, where the signal has them. */
  default int reach() {
    return 0;
  }

  /**
   * Parses {@code samples}, {@code features:LIST}, {@code stft:LENGTH/HOP}, {@code envelopes:STEPS}
   * or {@code history:LAGS:LIST}.
   */
  static Representation parse(String text) {
    String[] parts = text.split(":", 2);
    if (text.equals("samples")) {
      return new Samples();
    }
    if (parts.length == 2 && parts[0].equals("features")) {
      return new Features(FeatureSet.parse(parts[1]));
    }
    if (text.matches("history:[^:]+:.+")) {
      return History.parse(parts[1]);
    }
    if (text.matches("envelopes:\\d+")) {
      return new Envelopes(Numbers.parseWhole(parts[1], "the envelopes' steps"));
    }
    if (text.matches("stft:\\d+/\\d+")) {
      String[] sizes = parts[1].split("/", 2);
      return new Stft(
          new Segmentation(
              Numbers.parseWhole(sizes[0], "the STFT length"),
              Numbers.parseWhole(sizes[1], "the STFT hop")));
    }
    throw new IllegalArgumentException(
        "unknown representation '"
            + text
            + "'; write samples, features:LIST, stft:LENGTH/HOP, envelopes:STEPS or"
            + " history:LAGS:LIST");
  }

  /** The filtered samples, as channels by time. */
  record Samples() implements Representation {
    @Override
    public List<Integer> shape(int channels, int length) {
      return List.of(channels, length);
    }

    @Override
    public Extractor extractor(int channels, int length, double rateHz) {
      return (window, out, at) -> {
        for (int c = 0; c < channels; c++) {
          System.arraycopy(
              window.signal().channel(c), window.start(), out, at + c * length, length);
        }
      };
    }

    @Override
    public String toString() {
      return "samples";
    }
  }

  /** A feature vector. */
  record Features(FeatureSet set) implements Representation {
    @Override
    public List<Integer> shape(int channels, int length) {
      return List.of(set.columns(channels).size());
    }

    @Override
    public Extractor extractor(int channels, int length, double rateHz) {
      return new FeatureExtractor(set, channels, length, rateHz)::extract;
    }

    @Override
    public String toString() {
      return "features:" + set;
    }
  }
}
