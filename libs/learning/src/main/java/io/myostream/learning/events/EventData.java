package io.myostream.learning.events;

import io.myostream.classifier.Decision;
import io.myostream.learning.data.Repetition;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.quality.Burst;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an events model learns from: each gesture as found in its repetitions, rest, and background.
 */
public final class EventData {
  private static final int GESTURE_OVERLAP = 5;
  private static final int BACKGROUND_OVERLAP = 2;
  private static final int MAX_NAMED = 3;
  private static final double FULL_EFFORT_QUANTILE = 0.9;

  /** One repetition, with the times at which its gesture starts and ends. */
  record Take(Clip clip, double start, double end, float level) {}

  private final Recipe recipe;
  private final List<String> gestures;
  private final List<List<Take>> takes = new ArrayList<>();
  private final List<Clip> rest = new ArrayList<>();
  private final List<Clip> background = new ArrayList<>();
  private final List<Repetition> empty = new ArrayList<>();

  /**
   * Finds the gestures. It leaves out a repetition in which there is none, and refuses a gesture
   * that is in none of its repetitions.
   *
   * @param recipe of {@link io.myostream.signal.recipe.Envelopes}, which every signal fits
   * @param activity stretches in which nothing is meant
   */
  public EventData(List<Repetition> repetitions, List<Repetition> activity, Recipe recipe) {
    this.recipe = recipe;
    List<String> names =
        repetitions.stream()
            .map(Repetition::gesture)
            .filter(name -> !Decision.isRest(name))
            .distinct()
            .toList();
    if (names.isEmpty()) {
      throw new InvalidInputException(
          "the training data holds only rest; record repetitions of a brief gesture, or name their"
              + " labels",
          Remedy.NAME_GESTURES);
    }
    gestures = Stream.concat(names.stream(), Stream.of(Decision.REST)).toList();
    names.forEach(name -> takes.add(new ArrayList<>()));
    Map<Recording, Signal> filtered = new HashMap<>();
    int decimation = recipe.conditioning().decimation();
    for (Repetition repetition : repetitions) {
      Signal whole =
          filtered.computeIfAbsent(
              repetition.recording(), one -> recipe.conditioner().apply(one.signal()));
      add(
          repetition,
          whole.slice(
              (int) (repetition.span().start() / decimation),
              (int) (repetition.span().end() / decimation)));
    }
    for (int g = 0; g < names.size(); g++) {
      if (takes.get(g).isEmpty()) {
        throw new InvalidInputException(
            "in every repetition of " + names.get(g) + ", " + Burst.NOT_FOUND, null);
      }
    }
    activity.stream()
        .map(PaddedSession::samplesOf)
        .filter(raw -> raw.length() >= recipe.windowSamples())
        .forEach(raw -> background.add(clip(recipe.conditioner().apply(raw), BACKGROUND_OVERLAP)));
  }

  private void add(Repetition repetition, Signal signal) {
    if (Decision.isRest(repetition.gesture())) {
      if (signal.length() >= recipe.segmentation().length() / 2) {
        rest.add(clip(signal, BACKGROUND_OVERLAP));
      }
      return;
    }
    double rate = recipe.windowRateHz();
    Optional<Burst> found =
        Burst.findInFiltered(signal, rate).filter(burst -> signal.length() >= stepSamples());
    found.ifPresentOrElse(
        burst ->
            takes
                .get(gestures.indexOf(repetition.gesture()))
                .add(
                    new Take(
                        clip(signal, GESTURE_OVERLAP),
                        burst.start() / rate,
                        burst.end() / rate,
                        level(signal, burst))),
        () -> empty.add(repetition));
  }

  /** The level of the window in which this burst has just ended. */
  private float level(Signal signal, Burst burst) {
    int length = recipe.segmentation().length();
    int held = Math.min(length, burst.end());
    return (float)
        (new Window(signal, burst.end() - held, held).level() * Math.sqrt((double) held / length));
  }

  /** For each of {@link #gestures}, the level of its firmest repetitions; 0 for rest. */
  public List<Float> fullEffortLevels() {
    List<Float> levels = new ArrayList<>();
    for (List<Take> own : takes) {
      levels.add(
          own.stream()
              .map(Take::level)
              .sorted()
              .toList()
              .get((int) (FULL_EFFORT_QUANTILE * own.size())));
    }
    levels.add(0f);
    return levels;
  }

  private Clip clip(Signal signal, int overlap) {
    return new Clip(signal, recipe.windowRateHz(), stepSamples(), overlap);
  }

  private int stepSamples() {
    return recipe.segmentation().length() / steps();
  }

  /** A sentence on the repetitions that were left out, if any were. */
  public List<String> warnings() {
    if (empty.isEmpty()) {
      return List.of();
    }
    List<String> named = empty.stream().limit(MAX_NAMED).map(EventData::place).toList();
    return List.of(
        "training left out "
            + String.join(", ", named)
            + (empty.size() > MAX_NAMED ? " and " + (empty.size() - MAX_NAMED) + " more" : "")
            + ", in which "
            + Burst.NOT_FOUND);
  }

  private static String place(Repetition repetition) {
    RecordingInfo info = repetition.recording().info();
    double seconds = Math.round(10 * repetition.span().start() / info.sampleRateHz()) / 10.0;
    return "the "
        + repetition.gesture()
        + " of "
        + info.name()
        + (info.spans().size() > 1 ? " at " + Numbers.plain(seconds) + " s" : "");
  }

  public Recipe recipe() {
    return recipe;
  }

  /** The model's outputs: the gestures, and last of all rest, which stands for none. */
  public List<String> gestures() {
    return gestures;
  }

  int steps() {
    return recipe.shape().get(0);
  }

  double stepSeconds() {
    return stepSamples() / recipe.windowRateHz();
  }

  /** For each gesture, its repetitions. */
  List<List<Take>> takes() {
    return takes;
  }

  List<Clip> rest() {
    return rest;
  }

  List<Clip> background() {
    return background;
  }
}
