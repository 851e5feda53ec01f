package io.myostream.learning.model;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The architectures that a user can pick by name. */
public final class Models {
  /** The model unless another is chosen. */
  public static final String DEFAULT = "best";

  /** An architecture with its default settings. */
  public record Entry(String name, String summary, Model defaults) {}

  /** All of them, in the order in which they are listed. */
  public static final List<Entry> ALL =
      List.of(
          new Entry("best", "three discriminants on covariances, bands and delays", Lda.BEST),
          new Entry(
              "cov-lda", "linear discriminant on amplitudes and log covariances", Lda.COVARIANCE),
          new Entry("lda", "linear discriminant on any features", Lda.BASELINE),
          new Entry("mlp", "two tanh layers on 26 time-domain features", Mlp.DEFAULT),
          new Entry("section-cnn", "three sections of convolutions", SectionCnn.DEFAULT),
          new Entry("basic-cnn", "four convolution blocks", BasicCnn.DEFAULT),
          new Entry("deep-cnn", "three wide convolution blocks", DeepCnn.DEFAULT),
          new Entry("shallow-cnn", "two convolution blocks with dropout", ShallowCnn.DEFAULT),
          new Entry("ms-cnn", "fine and dilated convolutions side by side", MsCnn.DEFAULT),
          new Entry(
              "unet-bilstm", "a U-Net on each spectrogram, then a BiLSTM", UnetBiLstm.DEFAULT),
          new Entry("lstm", "one LSTM", Lstm.DEFAULT),
          new Entry("bilstm", "an LSTM in each direction", BiLstm.DEFAULT),
          new Entry("gru", "one GRU", Gru.DEFAULT),
          new Entry(
              "projected-lstm", "an LSTM with projected input and output", ProjectedLstm.DEFAULT),
          new Entry(
              "attention-lstm",
              "an LSTM with attention over its hidden units",
              AttentionLstm.DEFAULT),
          new Entry(
              "rnn-ensemble",
              "four recurrent members under an attention LSTM",
              RnnEnsemble.DEFAULT));

  private Models() {}

  /** The architecture of this name, or a refusal that lists the names. */
  public static Entry named(String name) {
    return ALL.stream()
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown model '"
                        + name
                        + "'; the models are "
                        + ALL.stream().map(Entry::name).collect(joining(", "))));
  }
}
