package io.myostream.learning.evaluation;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.signal.Sha256;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a model is scored on repetitions that it, or the model that it started from, learned
 * from. A model's file holds a short digest of each such repetition, from which no signal can be
 * recovered.
 */
public final class Leaks {
  /** The key in the ONNX metadata. The number is the format's version. */
  static final String METADATA_KEY = "myostream.repetitions.1";

  /** In a card's scores, the share of the test repetitions that its base model learned from. */
  static final String SCORE = "leakedFraction";

  private static final int DIGEST_CHARACTERS = 12;

  private Leaks() {}

  /** The text to keep under {@link #METADATA_KEY}. */
  static String learned(List<Repetition> training, @Nullable BaseModel base) {
    Set<String> all = new TreeSet<>(digests(base));
    training.forEach(repetition -> all.add(digest(repetition)));
    return String.join(" ", all);
  }

  /** The share of these repetitions that a model has learned from. */
  static double share(List<Repetition> test, BaseModel base) {
    Set<String> learned = digests(base);
    return test.stream()
        .mapToInt(repetition -> learned.contains(digest(repetition)) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /**
   * What to tell the reader of a card whose scores are flattered by its base model's training data.
   */
  public static Optional<String> warningOn(ModelCard card) {
    return card.scores().containsKey(SCORE)
        ? Optional.of(
            "leak: the model that it starts from learned from some of the test repetitions, so the"
                + " scores are too high; pre-train on other people")
        : Optional.empty();
  }

  /** What to tell whoever starts from a model that does not record its training data. */
  public static Optional<String> warningOn(BaseModel base) {
    return base.metadata(METADATA_KEY).isPresent()
        ? Optional.empty()
        : Optional.of(
            "the model to start from does not record whose data it learned from; if it is these"
                + " people's, the scores have a leak");
  }

  private static Set<String> digests(@Nullable BaseModel base) {
    return Optional.ofNullable(base).flatMap(own -> own.metadata(METADATA_KEY)).stream()
        .flatMap(text -> Arrays.stream(text.split(" ", -1)))
        .collect(Collectors.toSet());
  }

  /** Of the samples alone, so that another name for the person or the gesture hides nothing. */
  private static String digest(Repetition repetition) {
    return Sha256.of(
            repetition
                .recording()
                .signal()
                .slice((int) repetition.span().start(), (int) repetition.span().end())
                .toBytes())
        .substring(0, DIGEST_CHARACTERS);
  }
}
