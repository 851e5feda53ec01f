package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.quality.ChannelMonitor;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.SignalPath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays test recordings through the live decision code, and scores what a robot would have got. */
public final class ControlRun {
  /** Labels follow the cue, so the last gesture lingers into a rest period. */
  private static final double SETTLING_SECONDS = 1;

  /** What one kind of output did over some recordings. */
  public record Tally(
      int falseActivations, double restMinutes, int periods, List<Double> onsetsMs, int changes) {
    static final Tally NOTHING = new Tally(0, 0, 0, List.of(), 0);

    Tally plus(Tally other) {
      return new Tally(
          falseActivations + other.falseActivations,
          restMinutes + other.restMinutes,
          periods + other.periods,
          Stream.concat(onsetsMs.stream(), other.onsetsMs.stream()).toList(),
          changes + other.changes);
    }

    public double falseActivationsPerMinute() {
      return falseActivations / restMinutes;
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

  /** The top gestures against the decisions, and how many of the windows were BAD_SIGNAL. */
  public record Result(Tally raw, Tally decided, int windows, int badSignal) {
    /** No recordings. */
    public static final Result NOTHING = new Result(Tally.NOTHING, Tally.NOTHING, 0, 0);

    /** Both together. */
    public Result plus(Result other) {
      return new Result(
          raw.plus(other.raw),
          decided.plus(other.decided),
          windows + other.windows,
          badSignal + other.badSignal);
    }
  }

  /** A gesture, put out once so many samples had come. */
  record Output(long sample, String gesture) {}

  private ControlRun() {}

  /** Refuses a fold whose test side has no rest to be disturbed, or nothing else. */
  static Result run(Classifier model, Fold fold, Control control) {
    Map<Recording, List<Span>> spans =
        fold.test().stream()
            .collect(
                Collectors.groupingBy(
                    Repetition::recording,
                    LinkedHashMap::new,
                    Collectors.mapping(Repetition::span, Collectors.toList())));
    Result result =
        spans.entrySet().stream()
            .map(one -> play(model, one.getKey(), one.getValue(), control))
            .reduce(Result.NOTHING, Result::plus);
    if (result.raw().restMinutes() == 0 || result.raw().periods() == 0) {
      throw new InvalidInputException(
          "the control test needs test recordings with gestures and with periods labelled rest of"
              + " over 1 s; give the resting label the name rest",
          Remedy.NAME_REST);
    }
    return result;
  }

  private static Result play(
      Classifier model, Recording recording, List<Span> spans, Control control) {
    Recipe recipe = model.recipe();
    Signal signal = recording.signal();
    ChannelMonitor monitor =
        new ChannelMonitor(
            recipe.channels(),
            recipe.sampleRateHz(),
            control.quality(),
            model.card().weakestEffort());
    monitor.push(signal);
    DecisionChain chain = new DecisionChain(model, control);
    Extractor extractor = recipe.extractor();
    float[] tensor = new float[model.tensorSize()];
    List<Output> raw = new ArrayList<>();
    List<Output> decided = new ArrayList<>();
    AtomicInteger bad = new AtomicInteger();
    new SignalPath(recipe)
        .push(
            signal,
            (end, window) -> {
              extractor.extract(window, tensor, 0);
              float[] probabilities = model.classify(1, (index, buffer) -> buffer.put(tensor))[0];
              boolean faulty = monitor.spoils(signal.length() - end, recipe.windowSamples());
              Outcome outcome =
                  chain.decide(
                      new ScoredWindow(
                          recording.info().session(),
                          end,
                          tensor,
                          probabilities,
                          window.level(),
                          faulty,
                          0));
              Decision decision = outcome.decision();
              raw.add(new Output(end, outcome.topGesture()));
              decided.add(new Output(end, decision.gesture()));
              bad.addAndGet(decision.state() == Decision.State.BAD_SIGNAL ? 1 : 0);
            });
    return new Result(
        tally(raw, spans, recipe.sampleRateHz()),
        tally(decided, spans, recipe.sampleRateHz()),
        raw.size(),
        bad.get());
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
        (int) within(changes, spans.get(0).start(), spans.get(spans.size() - 1).end()).count());
  }

  private static Stream<Output> within(List<Output> outputs, long after, long until) {
    return outputs.stream().filter(output -> output.sample() > after && output.sample() <= until);
  }
}
