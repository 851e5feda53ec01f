package io.myostream.learning.data;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * One division into training and test data.
 *
 * @param split the name of the split that made it
 * @param background what a model should ignore, with sides of its own
 */
public record Fold(
    String split,
    List<Repetition> training,
    List<Repetition> test,
    Sharing sharing,
    Background background) {
  private static final double TEST_WINDOW_SHARE = 0.3;

  /**
   * What the two sides have in common. Each window gets a fixed pseudo-random number from 0 to 1,
   * which decides its side.
   */
  public enum Sharing {
    NOTHING(0, 1, 0),
    /** Both hold the same repetitions and share out their windows, which leaks. */
    WINDOWS(0, TEST_WINDOW_SHARE, TEST_WINDOW_SHARE),
    /** The same again, among the training windows of {@link #WINDOWS}. */
    TRAINING_WINDOWS(TEST_WINDOW_SHARE, 0.5, 0.5);

    private final double testFrom;
    private final double testTo;
    private final double trainingFrom;

    Sharing(double testFrom, double testTo, double trainingFrom) {
      this.testFrom = testFrom;
      this.testTo = testTo;
      this.trainingFrom = trainingFrom;
    }
  }

  /** A fold with no background. */
  public Fold(String split, List<Repetition> training, List<Repetition> test, Sharing sharing) {
    this(split, training, test, sharing, Background.NONE);
  }

  /** The same with this background too. Refuses one that is another kind of signal. */
  public Fold with(Background more) {
    if (more.isEmpty()) {
      return this;
    }
    more.requireFits(training.get(0).recording().info());
    return new Fold(split, training, test, sharing, background.plus(more));
  }

  /**
   * The same with the background that is labelled in a subject's recordings. That of a session
   * which is only tested on goes to the test side.
   */
  public Fold withBackgroundIn(List<Recording> recordings) {
    return with(
        Background.labelledIn(recordings)
            .holdingOut(
                stretch -> sharesSession(test, stretch) && !sharesSession(training, stretch)));
  }

  private static boolean sharesSession(List<Repetition> side, Repetition stretch) {
    return side.stream()
        .anyMatch(
            one ->
                one.subject().equals(stretch.subject()) && one.session().equals(stretch.session()));
  }

  /** Whether a window of one of the training repetitions may be trained on. */
  public boolean trainsOn(Example example) {
    return lot(example) >= sharing.trainingFrom;
  }

  /** Whether a window of one of the test repetitions is scored. */
  public boolean testsOn(Example example) {
    double lot = lot(example);
    return lot >= sharing.testFrom && lot < sharing.testTo;
  }

  /** The recipe for filtered samples that these options give on its signal. */
  public Recipe samples(RecipeOptions options) {
    RecordingInfo first = training.get(0).recording().info();
    return options.resolve(
        first.channels(), first.sampleRateHz(), first.mainsHz(), first.envelope());
  }

  /**
   * The same, training on no more than the first so many repetitions of each gesture; 0 for all.
   */
  public Fold limitedTo(int repetitions) {
    if (repetitions == 0) {
      return this;
    }
    Set<Repetition> first =
        RepetitionOrder.byGesture(training).stream()
            .flatMap(turns -> turns.stream().limit(repetitions))
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    return new Fold(
        split, training.stream().filter(first::contains).toList(), test, sharing, background);
  }

  /** Whether other people's recordings are trained on. */
  public boolean crossesSubjects() {
    return !training.get(0).subject().equals(test.get(0).subject());
  }

  /**
   * A fold of the training side alone, to choose settings by. It tests on the last quarter of the
   * subjects if there are several, and otherwise of each gesture's repetitions.
   */
  public Fold validation() {
    if (sharing != Sharing.NOTHING) {
      return new Fold(split, training, training, Sharing.TRAINING_WINDOWS);
    }
    Fold fold = heldOut(0);
    lacking(fold.training)
        .ifPresent(
            gesture -> {
              throw new IllegalArgumentException(
                  "tuning needs at least 2 training repetitions of every gesture, one to learn from"
                      + " and one to validate on, but "
                      + gesture
                      + " has too few; record more");
            });
    return fold;
  }

  /** Up to so many such folds, which test on one quarter after another, from the last backward. */
  public List<Fold> validations(int most) {
    List<Fold> folds = new ArrayList<>(List.of(validation()));
    while (folds.size() < most && sharing == Sharing.NOTHING) {
      Fold next = heldOut(folds.size());
      if (next.test.isEmpty() || lacking(next.training).isPresent()) {
        break;
      }
      folds.add(next);
    }
    return folds;
  }

  private Fold heldOut(int quartersBack) {
    List<String> subjects = training.stream().map(Repetition::subject).distinct().toList();
    List<String> chosen = RepetitionOrder.quarter(subjects, quartersBack);
    Predicate<Repetition> held =
        subjects.size() > 1
            ? repetition -> chosen.contains(repetition.subject())
            : RepetitionOrder.quarterOfEach(training, quartersBack)::contains;
    return new Fold(
        split,
        training.stream().filter(held.negate()).toList(),
        training.stream().filter(held).toList(),
        sharing);
  }

  /** A gesture of the training side that some of its repetitions lack. */
  private Optional<String> lacking(List<Repetition> kept) {
    Set<String> gestures = kept.stream().map(Repetition::gesture).collect(Collectors.toSet());
    return training.stream()
        .map(Repetition::gesture)
        .filter(gesture -> !gestures.contains(gesture))
        .findFirst();
  }

  private static double lot(Example example) {
    return new SplittableRandom(
            example.repetition().recording().info().name().hashCode()
                + ((long) example.window().start() << 32))
        .nextDouble();
  }
}
