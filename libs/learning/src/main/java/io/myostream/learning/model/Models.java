package io.myostream.learning.model;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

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
          Qda.ENTRY,
          Svm.ENTRY,
          NearestNeighbours.ENTRY,
          RandomForest.ENTRY,
          GradientBoosting.ENTRY,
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

  /** The model of axes unless another is chosen. */
  public static final String DEFAULT_FOR_AXES = "best-axes";

  /** Those that learn continuous targets. They are not among {@link #ALL}, which name gestures. */
  public static final List<Entry> AXES =
      List.of(BestAxes.ENTRY, Ridge.ENTRY, AxesMlp.ENTRY, AxesGru.ENTRY);

  private Models() {}

  /** The models of held gestures, of brief gestures and of axes. */
  public static Stream<Entry> ofEveryTask() {
    return Stream.of(ALL, List.of(EventNetwork.ENTRY), AXES).flatMap(List::stream);
  }

  /**
   * The model of axes that a name stands for. The names best, mlp and gru give their counterparts,
   * and any other model of gestures is refused.
   */
  public static String forAxes(String name) {
    String own = named(name).name();
    return AXES.stream()
        .map(Entry::name)
        .filter(entry -> List.of(own, "axes-" + own, own + "-axes").contains(entry))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the model "
                        + own
                        + " names gestures, and cannot learn continuous targets; choose "
                        + AXES.stream().map(Entry::name).collect(joining(", "))));
  }

  /** The architecture of this name, or a refusal that lists the names. */
  public static Entry named(String name) {
    return ofEveryTask()
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown model '"
                        + name
                        + "'; the models are "
                        + ofEveryTask().map(Entry::name).collect(joining(", "))));
  }
}
