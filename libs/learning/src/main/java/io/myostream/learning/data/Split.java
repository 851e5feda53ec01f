package io.myostream.learning.data;

import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.Recording;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A way to keep training and test data apart. {@code folds} matters to k-fold alone. */
public record Split(Kind kind, int folds) {
  /** The manifest's split where there is one, and otherwise by repetition. */
  public static final Split DEFAULT = new Split(Kind.AUTO, 0);

  /** The ways. docs/evaluation.md describes each. */
  public enum Kind {
    AUTO,
    MANIFEST,
    REPETITION,
    SESSION,
    SUBJECT,
    K_FOLD,
    RANDOM_WINDOWS,
    NONE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Parses a kind's name; {@code k-fold:3} gives the number of folds. */
  public static Split parse(String text) {
    String[] parts = text.toLowerCase(Locale.ROOT).replace("kfold", "k-fold").split(":", 2);
    for (Kind kind : Kind.values()) {
      if (kind.toString().equals(parts[0]) && (parts.length == 1 || kind == Kind.K_FOLD)) {
        int folds = parts.length == 2 ? Numbers.parseWhole(parts[1], "the number of folds") : 0;
        if (parts.length == 2 && folds < 2) {
          throw new IllegalArgumentException("k-fold needs at least 2 folds, got " + folds);
        }
        return new Split(kind, folds);
      }
    }
    throw new IllegalArgumentException(
        "unknown split '"
            + text
            + "'; choose manifest, repetition, session, subject, k-fold[:K], random-windows or"
            + " none");
  }

  /**
   * The folds that test one subject.
   *
   * @param others the other subjects' repetitions, asked for only by a split across subjects
   */
  public List<Fold> folds(List<Repetition> own, Supplier<List<Repetition>> others) {
    if (own.isEmpty()) {
      throw new IllegalArgumentException(
          "the recordings have no labels; give a label column, or {gesture} in the manifest's files"
              + " pattern");
    }
    boolean reserved = own.stream().anyMatch(repetition -> repetition.span().test());
    return switch (kind) {
      case AUTO -> new Split(reserved ? Kind.MANIFEST : Kind.REPETITION, 0).folds(own, others);
      case MANIFEST -> List.of(byManifest(own, others, reserved));
      case REPETITION -> {
        fewestRepetitions(own, 2);
        yield List.of(fold(own, RepetitionOrder.latestQuarter(own)::contains));
      }
      case SESSION -> bySession(own);
      case SUBJECT -> List.of(across(own, others.get()));
      case K_FOLD -> kFold(own);
      case NONE -> List.of(fold(own, repetition -> false));
      case RANDOM_WINDOWS -> List.of(new Fold(toString(), own, own, Fold.Sharing.WINDOWS));
    };
  }

  /**
   * A warning if it takes the latest repetitions from sessions whose names tell no order. Names
   * that differ only in their numbers, as dates do, tell one.
   */
  public Optional<String> warningOn(Collection<String> sessions) {
    if (kind != Kind.REPETITION
        || sessions.stream().map(name -> name.replaceAll("\\d+", "0")).distinct().count() < 2) {
      return Optional.empty();
    }
    return Optional.of(
        "the sessions' names tell no order in time, so the split takes '"
            + Collections.max(sessions, NaturalOrder.INSTANCE)
            + "' for the latest, by the alphabet; number or date them, or split by session");
  }

  /**
   * The one fold that a job trains a subject's model on. Of several, it tests on the latest data.
   */
  public Fold lastFold(List<Recording> recordings) {
    List<Fold> all = folds(Repetition.allOf(recordings), List::of);
    return all.get(all.size() - 1).withBackgroundIn(recordings);
  }

  private Fold byManifest(
      List<Repetition> own, Supplier<List<Repetition>> others, boolean reserved) {
    if (!reserved) {
      throw new InvalidInputException(
          "the manifest reserves none of these recordings for testing; add a test key to it, or"
              + " split by repetition",
          Remedy.SPLIT_BY_REPETITION);
    }
    Fold fold = fold(own, repetition -> repetition.span().test());
    return fold.training().isEmpty()
        ? across(
            own, others.get().stream().filter(repetition -> !repetition.span().test()).toList())
        : fold;
  }

  private Fold across(List<Repetition> own, List<Repetition> others) {
    if (others.isEmpty()) {
      throw new InvalidInputException(
          "all of this subject's recordings are test data, and there is no other subject to train"
              + " on; split by repetition",
          Remedy.SPLIT_BY_REPETITION);
    }
    return new Fold(toString(), others, own, Fold.Sharing.NOTHING);
  }

  private List<Fold> bySession(List<Repetition> own) {
    List<String> sessions = own.stream().map(Repetition::session).distinct().toList();
    if (sessions.size() < 2) {
      throw new InvalidInputException(
          "a split by session needs at least 2 sessions, but there is only '"
              + sessions.get(0)
              + "'; split by repetition",
          Remedy.SPLIT_BY_REPETITION);
    }
    return sessions.stream()
        .map(session -> fold(own, repetition -> repetition.session().equals(session)))
        .toList();
  }

  private List<Fold> kFold(List<Repetition> own) {
    int fewest = fewestRepetitions(own, Math.max(2, folds));
    int count = folds == 0 ? Math.min(5, fewest) : folds;
    Map<Repetition, Integer> foldOf = new HashMap<>();
    for (List<List<Repetition>> turns : RepetitionOrder.byGesture(own)) {
      for (int turn = 0; turn < turns.size(); turn++) {
        for (Repetition repetition : turns.get(turn)) {
          foldOf.put(repetition, turn * count / turns.size());
        }
      }
    }
    return IntStream.range(0, count)
        .mapToObj(k -> fold(own, repetition -> foldOf.getOrDefault(repetition, -1) == k))
        .toList();
  }

  private int fewestRepetitions(List<Repetition> own, int needed) {
    List<List<Repetition>> fewest =
        Collections.min(RepetitionOrder.byGesture(own), Comparator.comparingInt(List::size));
    if (fewest.size() < needed) {
      throw new InvalidInputException(
          "the split '"
              + this
              + "' needs at least "
              + needed
              + " repetitions of every gesture, but "
              + fewest.get(0).get(0).gesture()
              + " has "
              + fewest.size()
              + "; record more, or if that label is a slip, list it as unlabelled",
          Remedy.MARK_UNLABELLED);
    }
    return fewest.size();
  }

  private Fold fold(List<Repetition> own, Predicate<Repetition> test) {
    return new Fold(
        toString(),
        own.stream().filter(test.negate()).toList(),
        own.stream().filter(test).toList(),
        Fold.Sharing.NOTHING);
  }

  @Override
  public String toString() {
    return kind + (folds == 0 ? "" : ":" + folds);
  }
}
