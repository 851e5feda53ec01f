package io.myostream.learning.model;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The table of architectures that a user can pick by name. */
public final class Models {
  /** The model unless another is chosen. */
  public static final String DEFAULT = "best";

  /** An architecture with its default settings, and what a search varies. */
  public record Entry(String name, String summary, Model defaults, SearchDefaults search) {
    /** An architecture whose default search varies only the window. */
    public Entry(String name, String summary, Model defaults) {
      this(name, summary, defaults, SearchDefaults.WINDOW);
    }
  }

  /** All of them, in the order in which they are listed. */
  public static final List<Entry> ALL =
      List.of(
          Lda.BEST_ENTRY,
          Lda.COVARIANCE_ENTRY,
          Lda.BASELINE_ENTRY,
          Mlp.ENTRY,
          SectionCnn.ENTRY,
          BasicCnn.ENTRY,
          DeepCnn.ENTRY,
          ShallowCnn.ENTRY,
          MsCnn.ENTRY,
          UnetBiLstm.ENTRY,
          Lstm.ENTRY,
          BiLstm.ENTRY,
          Gru.ENTRY,
          ProjectedLstm.ENTRY,
          AttentionLstm.ENTRY,
          RnnEnsemble.ENTRY);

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
