package io.myostream.learning.data;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The folds of a dataset's subjects under one split. Safe for threads. */
public final class Folds {
  private final Dataset dataset;
  private final Split split;
  private final Background background;

  /** Only a split across subjects fills this, and it needs them all at once. */
  private final Map<String, List<Recording>> others = new ConcurrentHashMap<>();

  /** It reads nothing yet. */
  public Folds(Dataset dataset, String split) {
    this(dataset, split, Background.NONE);
  }

  /** The same, giving every fold this background beside the subject's own. */
  public Folds(Dataset dataset, String split, Background background) {
    this.background = background;
    this.dataset = dataset;
    this.split = Split.parse(split);
    if (this.split.kind() == Split.Kind.NONE) {
      throw new InvalidInputException(
          "the split 'none' leaves nothing to test on, so only a training job can use it",
          Remedy.CHANGE_SPLIT);
    }
  }

  /** Those who get a score. Where a manifest reserves whole subjects, the rest only train. */
  public List<String> tested(List<String> subjects) {
    List<String> reserved = dataset.testSubjects();
    if (reserved.isEmpty()
        || (split.kind() != Split.Kind.AUTO && split.kind() != Split.Kind.MANIFEST)) {
      return subjects;
    }
    List<String> tested = subjects.stream().filter(reserved::contains).toList();
    if (tested.isEmpty()) {
      throw new InvalidInputException(
          "the manifest tests only "
              + String.join(", ", reserved)
              + "; choose among those, or another split",
          Remedy.CHANGE_SPLIT);
    }
    return tested;
  }

  /** Reads a subject's folds and works on them. A refusal gets the subject's name. */
  public <R> R use(String subject, Function<List<Fold>, R> work) {
    List<Recording> recordings = dataset.load(subject);
    List<Repetition> own = Repetition.allOf(recordings);
    try {
      return work.apply(
          split.folds(own, () -> allBut(subject)).stream()
              .map(fold -> fold.withBackgroundIn(recordings).with(background))
              .toList());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("subject " + subject + ": " + e.getMessage(), e);
    }
  }

  /** The same with the last fold alone, which tests on the latest data. */
  public <R> R useLast(String subject, Function<Fold, R> work) {
    return use(subject, all -> work.apply(all.get(all.size() - 1)));
  }

  private List<Repetition> allBut(String subject) {
    return Repetition.allOf(
        dataset.subjects().stream()
            .filter(other -> !other.equals(subject))
            .flatMap(other -> others.computeIfAbsent(other, dataset::load).stream())
            .toList());
  }
}
