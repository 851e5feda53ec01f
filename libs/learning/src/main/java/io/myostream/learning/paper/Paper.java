package io.myostream.learning.paper;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Journal;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table of experiments, under the name of each paper's first author. */
@SuppressWarnings("ImmutableEnumChecker") // The designs hold no state.
public enum Paper {
  ASHRAF(
      "Does Bayesian search beat shared settings and random search? Does window length act"
          + " oppositely on disjoint and overlapping windows?",
      Designs::ashraf),
  KULWA("Do more overlap and a larger kernel help?", Designs::kulwa),
  REZAEE(
      "What does unet-bilstm reach, what do the BiLSTM and tuning add, and how does it stand"
          + " noise?",
      Designs::rezaee),
  ALOTAIBI(
      "Does the ensemble beat its best member, and attention a plain LSTM?", Designs::alotaibi),
  AVILES(
      "Do feature selection and the swarms help on a person who was never seen?", Designs::aviles);

  /**
   * What to run an experiment on.
   *
   * @param options the user's options for a model, by its name
   * @param trials of each search; null for the experiment's own budget
   */
  public record Request(
      Dataset dataset,
      List<String> subjects,
      Function<String, TrainingOptions> options,
      List<Long> seeds,
      @Nullable Integer trials,
      Journal journal) {}

  private final String question;
  private final Consumer<Protocol> design;

  Paper(String question, Consumer<Protocol> design) {
    this.question = question;
    this.design = design;
  }

  public String question() {
    return question;
  }

  /** The paper of this first author, or a refusal that lists them. */
  public static Paper named(String author) {
    return Arrays.stream(values())
        .filter(paper -> paper.name().equalsIgnoreCase(author))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown paper '"
                        + author
                        + "'; the papers are "
                        + Arrays.stream(values())
                            .map(paper -> paper.name().toLowerCase(Locale.ROOT))
                            .collect(Collectors.joining(", "))));
  }

  /** Runs its experiment on all cores. */
  public Findings run(Request request, Progress progress) {
    Protocol protocol = new Protocol(request);
    design.accept(protocol);
    return protocol.run(progress);
  }
}
