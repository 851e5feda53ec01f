package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays test recordings through the live decision code, and scores what a robot would have got. */
public final class ControlRun {
  /** Labels follow the cue, so the last gesture lingers into a rest period. */
  private static final double SETTLING_SECONDS = 1;

  /** A movement should be under way this long after its cue. */
  private static final double ONSET_SECONDS = 0.5;

  /** The values of rejection that a report's curve shows. */
  public static final List<Double> CURVE = List.of(0.0, 0.1, 0.3, 0.5, 0.7, 0.9);

  /**
   * What one kind of output did over some recordings.
   *
   * @param dueWindows those of a movement, from 0.5 s into it
   * @param heldWindows those of them that named it
   */
  public record Tally(
      int falseActivations,
      double restMinutes,
      int periods,
      List<Double> onsetsMs,
      int changes,
      int dueWindows,
      int heldWindows) {
    static final Tally NOTHING = new Tally(0, 0, 0, List.of(), 0);

    /** With no windows counted. */
    public Tally(
        int falseActivations, double restMinutes, int periods, List<Double> onsetsMs, int changes) {
      this(falseActivations, restMinutes, periods, onsetsMs, changes, 0, 0);
    }

    Tally plus(Tally other) {
      return new Tally(
          falseActivations + other.falseActivations,
          restMinutes + other.restMinutes,
          periods + other.periods,
          Stream.concat(onsetsMs.stream(), other.onsetsMs.stream()).toList(),
          changes + other.changes,
          dueWindows + other.dueWindows,
          heldWindows + other.heldWindows);
    }

    public double falseActivationsPerMinute() {
      return falseActivations / restMinutes;
    }

    /** The share of the movements' windows, from 0.5 s into each, that named the movement. */
    public double heldFraction() {
      return (double) heldWindows / dueWindows;
    }

    public double missedFraction() {
      return 1 - (double) onsetsMs.size() / periods;
    }

    /** Null if every gesture was missed. */
    public @Nullable Double medianOnsetMs() {
      List<Double> sorted = onsetsMs.stream().sorted().toList();
      return sorted.isEmpty()
          ? null
          : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
  }

  /** The decisions under one value of the setting rejection. */
  public record Point(double rejection, Tally decided, BackgroundTally background) {
    /** Those on the background if one was played, and otherwise those at rest. */
    public HourlyRate falseActivations() {
      return background.isEmpty()
          ? new HourlyRate(decided.falseActivations(), decided.restMinutes() / 60)
          : background.falseActivations();
    }

    Point plus(Point other) {
      return new Point(rejection, decided.plus(other.decided), background.plus(other.background));
    }
  }

  /**
   * The top gestures against the decisions.
   *
   * @param badSignal how many of the windows were BAD_SIGNAL. Neither counts the background's.
   * @param background the decisions on the background's test side
   * @param curve the decisions under other values of rejection, if they were asked for
   */
  public record Result(
      Tally raw,
      Tally decided,
      int windows,
      int badSignal,
      BackgroundTally background,
      List<Point> curve) {
    /** No recordings. */
    public static final Result NOTHING = new Result(Tally.NOTHING, Tally.NOTHING, 0, 0);

    /** With no background and no curve. */
    public Result(Tally raw, Tally decided, int windows, int badSignal) {
      this(raw, decided, windows, badSignal, BackgroundTally.NOTHING, List.of());
    }

    /** Both together. */
    public Result plus(Result other) {
      List<Point> both =
          Stream.concat(curve.stream(), other.curve.stream())
              .collect(
                  Collectors.toMap(Point::rejection, point -> point, Point::plus, TreeMap::new))
              .values()
              .stream()
              .toList();
      return new Result(
          raw.plus(other.raw),
          decided.plus(other.decided),
          windows + other.windows,
          badSignal + other.badSignal,
          background.plus(other.background),
          both);
    }
  }

  /** A gesture, put out once so many samples had come. */
  record Output(long sample, String gesture) {}

  private ControlRun() {}

  /**
   * Refuses a fold whose test side has no movement, or neither rest nor background to be disturbed.
   *
   * @param curve the values of rejection to try as well
   */
  static Result run(
      Classifier model, Fold fold, Control control, List<Double> curve, Progress progress) {
    List<Control> settings =
        Stream.concat(Stream.of(control), curve.stream().map(control::withRejection)).toList();
    Map<Recording, List<Span>> spans =
        fold.test().stream()
            .collect(
                Collectors.groupingBy(
                    Repetition::recording,
                    LinkedHashMap::new,
                    Collectors.mapping(Repetition::span, Collectors.toList())));
    ControlPlayer player = new ControlPlayer(model, settings);
    double rateHz = model.recipe().sampleRateHz();
    Result result = Result.NOTHING;
    progress.update(0, "playing the test side");
    for (Map.Entry<Recording, List<Span>> one : spans.entrySet()) {
      ControlPlayer.Played played = player.play(one.getKey().info(), one.getKey().signal());
      List<Point> points =
          points(
              settings,
              played,
              outputs -> tally(outputs, one.getValue(), rateHz),
              outputs -> BackgroundTally.NOTHING);
      result =
          result.plus(
              result(
                  tally(played.top(), one.getValue(), rateHz),
                  played.top().size(),
                  played.badSignal(),
                  points));
    }
    List<Repetition> background = fold.background().test();
    if ((result.raw().restMinutes() == 0 && background.isEmpty()) || result.raw().periods() == 0) {
      throw new InvalidInputException(
          "the control test needs test recordings with gestures and with periods labelled rest of"
              + " over 1 s; give the resting label the name rest",
          Remedy.NAME_REST);
    }
    for (int i = 0; i < background.size(); i++) {
      progress.update((double) i / background.size(), "playing the background");
      Repetition stretch = background.get(i);
      Signal signal =
          stretch
              .recording()
              .signal()
              .slice((int) stretch.span().start(), (int) stretch.span().end());
      ControlPlayer.Played played = player.play(stretch.recording().info(), signal);
      result =
          result.plus(
              result(
                  Tally.NOTHING,
                  0,
                  0,
                  points(
                      settings,
                      played,
                      outputs -> Tally.NOTHING,
                      outputs -> tally(outputs, stretch))));
    }
    return result;
  }

  private static List<Point> points(
      List<Control> settings,
      ControlPlayer.Played played,
      Function<List<Output>, Tally> ofGestures,
      Function<List<Output>, BackgroundTally> ofBackground) {
    return IntStream.range(0, settings.size())
        .mapToObj(
            i ->
                new Point(
                    settings.get(i).rejection(),
                    ofGestures.apply(played.decided().get(i)),
                    ofBackground.apply(played.decided().get(i))))
        .toList();
  }

  /** The first point is that of the settings under test, and the others are the curve. */
  private static Result result(Tally raw, int windows, int badSignal, List<Point> points) {
    Point own = points.get(0);
    return new Result(
        raw, own.decided(), windows, badSignal, own.background(), points.subList(1, points.size()));
  }

  /** Scores the outputs during a stretch of background, before which the robot is at rest. */
  static BackgroundTally tally(List<Output> outputs, Repetition stretch) {
    int activations = 0;
    int moving = 0;
    String last = Decision.REST;
    for (Output output : outputs) {
      if (!Decision.isRest(output.gesture())) {
        moving++;
        activations += output.gesture().equals(last) ? 0 : 1;
      }
      last = output.gesture();
    }
    return BackgroundTally.of(
        String.join(
            "/",
            stretch.subject(),
            stretch.session(),
            stretch.recording().info().name(),
            String.valueOf(stretch.span().start())),
        new HourlyRate(activations, Background.hours(List.of(stretch))),
        (double) moving / Math.max(1, outputs.size()));
  }

  /** Scores outputs in time against the labelled periods. */
  static Tally tally(List<Output> outputs, List<Span> spans, double rateHz) {
    List<Output> changes =
        IntStream.range(1, outputs.size())
            .filter(i -> !outputs.get(i).gesture().equals(outputs.get(i - 1).gesture()))
            .mapToObj(outputs::get)
            .toList();
    int falseActivations = 0;
    double restMinutes = 0;
    int periods = 0;
    int due = 0;
    int held = 0;
    List<Double> onsetsMs = new ArrayList<>();
    for (Span span : spans) {
      if (Decision.isRest(span.gesture())) {
        long settled = span.start() + Math.round(SETTLING_SECONDS * rateHz);
        restMinutes += Math.max(0, span.end() - settled) / rateHz / 60;
        falseActivations +=
            (int)
                within(changes, settled, span.end())
                    .filter(output -> !Decision.isRest(output.gesture()))
                    .count();
      } else {
        periods++;
        for (Output output :
            within(outputs, span.start() + Math.round(ONSET_SECONDS * rateHz), span.end())
                .toList()) {
          due++;
          held += output.gesture().equals(span.gesture()) ? 1 : 0;
        }
        within(outputs, span.start(), span.end())
            .filter(output -> output.gesture().equals(span.gesture()))
            .findFirst()
            .ifPresent(first -> onsetsMs.add(1000 * (first.sample() - span.start()) / rateHz));
      }
    }
    return new Tally(
        falseActivations,
        restMinutes,
        periods,
        onsetsMs,
        (int) within(changes, spans.get(0).start(), spans.get(spans.size() - 1).end()).count(),
        due,
        held);
  }

  private static Stream<Output> within(List<Output> outputs, long after, long until) {
    return outputs.stream().filter(output -> output.sample() > after && output.sample() <= until);
  }
}
