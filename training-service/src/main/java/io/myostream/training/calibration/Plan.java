package io.myostream.training.calibration;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.myostream.classifier.Decision;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.TrackingPath;
import io.myostream.schemas.Identifiers;
import io.myostream.training.label.Meaning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration records, and how it trains. It is stored as JSON, so a new component needs a
 * default that keeps the meaning of a plan without it.
 *
 * @param gestures the movements; rest is recorded before each. In tracking, the paths' names.
 * @param repetitions of each movement, in each position. The last tests the model; with 1 there is
 *     no test.
 * @param holdSeconds the time for one movement, or for one path
 * @param trimSeconds the reaction time, which is left out after each prompt
 * @param redoPoor whether a poor repetition is prompted again without being asked for
 * @param from the id of a model to fine-tune, or to refresh
 * @param positions ways to hold the arm, in each of which every round is made
 * @param activitySeconds of everyday activity, recorded last
 * @param background subjects whose archived everyday activity is learned from too
 * @param wake the brief gesture that is to wake the device
 * @param pairs such as a+b, which are learned from their two gestures and never prompted
 * @param axes those to track
 */
public record Plan(
    List<String> gestures,
    int repetitions,
    double holdSeconds,
    double restSeconds,
    double trimSeconds,
    boolean redoPoor,
    TrainingOptions options,
    @Nullable String from,
    Mode mode,
    List<String> positions,
    double activitySeconds,
    List<String> background,
    @Nullable String wake,
    List<String> pairs,
    List<String> axes) {
  private static final List<String> DEFAULT_GESTURES =
      List.of("close-hand", "open-hand", "wrist-flexion", "wrist-extension");
  private static final List<String> DEFAULT_BRIEF_GESTURES = List.of("snap", "double-tap");
  private static final List<String> DEFAULT_AXES = List.of("wrist", "hand");
  private static final double DEFAULT_BRIEF_ACTIVITY_SECONDS = 60;

  public Plan {
    positions = names(positions, "a position");
    background = names(background, "a subject in background");
    pairs = names(pairs, "a pair");
    axes = names(axes, "an axis");
    gestures =
        mode == Mode.TRACKING
            ? List.copyOf(paths(axes).keySet())
            : names(gestures, "a gesture").stream().filter(name -> !Decision.isRest(name)).toList();
    PlanRules.requireMovements(mode, gestures, (long) repetitions * Math.max(1, positions.size()));
    PlanRules.requireTimes(mode, holdSeconds, restSeconds, trimSeconds, activitySeconds);
    PlanRules.requireExtras(
        mode, gestures, wake, pairs, axes, activitySeconds > 0 || !background.isEmpty());
    options = PlanRules.suited(mode, options, from);
  }

  /** A plan with its mode's defaults for whatever is null. */
  @JsonCreator
  public static Plan of(
      @JsonProperty("gestures") @Nullable List<String> gestures,
      @JsonProperty("repetitions") @Nullable Integer repetitions,
      @JsonProperty("holdSeconds") @Nullable Double holdSeconds,
      @JsonProperty("restSeconds") @Nullable Double restSeconds,
      @JsonProperty("trimSeconds") @Nullable Double trimSeconds,
      @JsonProperty("redoPoor") boolean redoPoor,
      @JsonProperty("options") @Nullable TrainingOptions options,
      @JsonProperty("from") @Nullable String from,
      @JsonProperty("mode") @Nullable Mode chosen,
      @JsonProperty("positions") @Nullable List<String> positions,
      @JsonProperty("activitySeconds") @Nullable Double activitySeconds,
      @JsonProperty("background") @Nullable List<String> background,
      @JsonProperty("wake") @Nullable String wake,
      @JsonProperty("pairs") @Nullable List<String> pairs,
      @JsonProperty("axes") @Nullable List<String> axes) {
    Mode mode = requireNonNullElse(chosen, Mode.GESTURES);
    int places = positions == null ? 1 : Math.max(1, positions.size());
    return new Plan(
        requireNonNullElse(
            gestures, mode == Mode.BRIEF ? DEFAULT_BRIEF_GESTURES : DEFAULT_GESTURES),
        // Several positions share out the repetitions, but keep one to test on.
        requireNonNullElse(
            repetitions, Math.max(Math.min(2, mode.repetitions), mode.repetitions / places)),
        requireNonNullElse(holdSeconds, mode.holdSeconds),
        requireNonNullElse(restSeconds, mode.restSeconds),
        requireNonNullElse(trimSeconds, mode.trimSeconds),
        redoPoor,
        requireNonNullElse(options, TrainingOptions.of(Models.DEFAULT, Map.of())),
        from,
        mode,
        requireNonNullElse(positions, List.of()),
        requireNonNullElse(
            activitySeconds, mode == Mode.BRIEF ? DEFAULT_BRIEF_ACTIVITY_SECONDS : 0),
        requireNonNullElse(background, List.of()),
        wake,
        requireNonNullElse(pairs, List.of()),
        requireNonNullElse(axes, mode == Mode.TRACKING ? DEFAULT_AXES : List.of()));
  }

  static Plan defaults() {
    return of(
        null, null, null, null, null, false, null, null, null, null, null, null, null, null, null);
  }

  private static List<String> names(List<String> given, String what) {
    return given.stream().map(name -> Identifiers.require(name, what)).distinct().toList();
  }

  /**
   * The same with other gestures, for the model {@code base}. Pairs of a lost gesture go with it.
   */
  Plan with(List<String> others, @Nullable String base) {
    return new Plan(
        others,
        repetitions,
        holdSeconds,
        restSeconds,
        trimSeconds,
        redoPoor,
        options,
        base,
        mode,
        positions,
        activitySeconds,
        background,
        wake,
        pairs.stream().filter(pair -> others.containsAll(PlanRules.partsOf(pair))).toList(),
        axes);
  }

  /** Each path of a round, under a name such as "wrist" or "wrist against hand". */
  private static Map<String, TrackingPath> paths(List<String> axes) {
    Map<String, TrackingPath> paths = new LinkedHashMap<>();
    for (TrackingPath path : TrackingPath.round(axes)) {
      Identifiers.require(Meaning.of(path).text(), "the names of the axes together");
      List<String> moving =
          axes.stream().filter(axis -> path.end().getOrDefault(axis, 0.0) != 0).toList();
      boolean opposed = path.end().values().stream().anyMatch(end -> end < 0);
      paths.put(String.join(opposed ? " against " : " with ", moving), path);
    }
    return paths;
  }

  /** The path of this name; empty for anything else. */
  Optional<TrackingPath> path(String name) {
    return Optional.ofNullable(paths(axes).get(name));
  }

  /** What the label of a step's samples says. */
  Meaning meaning(String gesture) {
    RecordingKind kind = mode == Mode.BRIEF ? RecordingKind.BRIEF : RecordingKind.HELD;
    return path(gesture)
        .map(Meaning::of)
        .orElseGet(
            () ->
                Meaning.of(
                    gesture.equals(Span.BACKGROUND) ? RecordingKind.BACKGROUND : kind, gesture));
  }

  /** Its positions, or one with no name. */
  List<String> places() {
    return positions.isEmpty() ? List.of("") : positions;
  }

  /** The good repetitions that each gesture needs: one to learn from, and one to test on. */
  int neededRepetitions() {
    return Math.min(2, repetitions);
  }

  /** The options for its job. A single repetition leaves nothing to test on. */
  TrainingOptions jobOptions() {
    TrainingOptions own =
        pairs.isEmpty() ? options : options.with(Map.of("pairs", String.join(",", pairs)));
    return repetitions == 1 ? own.splitBy("none") : own;
  }

  /** The control settings that come with its model. */
  Map<String, String> settings() {
    return wake == null ? Map.of() : Map.of("wake", wake);
  }
}
