package io.myostream.learning.fit;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.chain.WindowScorer;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;

/** One device's chain, to which a test plays stretches of windows as one unbroken session. */
final class Played {
  /** A window with its gesture, which is empty if it has none. */
  record Labelled(ScoredWindow window, String gesture) {}

  /** What came of it. */
  record Result(Labelled input, Outcome outcome, FitStatus fit) {
    boolean isRight() {
      return outcome.topGesture().equals(input.gesture());
    }
  }

  final DecisionChain chain;
  private final int hop;
  private long end;

  Played(Classifier model, Control control) {
    chain = new DecisionChain(model, control);
    hop = model.recipe().segmentation().hop();
    end = model.recipe().windowSamples() - hop;
  }

  static List<Labelled> windows(Classifier model, Recording recording) {
    long length = model.recipe().windowSamples();
    return windows(
        model,
        recording.signal(),
        end -> recording.info().spanHolding(end - length, end).map(Span::gesture).orElse(""));
  }

  static List<Labelled> windows(Classifier model, Signal signal, LongFunction<String> labels) {
    List<Labelled> all = new ArrayList<>();
    new WindowScorer(model, Control.DEFAULTS, "", signal)
        .playTo(
            signal.length(),
            one ->
                all.add(
                    new Labelled(
                        new ScoredWindow(
                            "",
                            0,
                            one.tensor().clone(),
                            one.outputs(),
                            one.level(),
                            one.faulty(),
                            0),
                        labels.apply(one.endSample()))));
    return all;
  }

  /** The share of the labelled windows whose top gesture is right. */
  static double accuracy(List<Result> results) {
    return results.stream()
        .filter(result -> !result.input().gesture().isEmpty())
        .mapToInt(result -> result.isRight() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  List<Result> play(List<Labelled> windows) {
    return play(windows, UnaryOperator.identity());
  }

  List<Result> play(List<Labelled> windows, UnaryOperator<ScoredWindow> spoil) {
    List<Result> results = new ArrayList<>();
    for (Labelled input : windows) {
      ScoredWindow one = input.window();
      end += hop;
      ScoredWindow next =
          new ScoredWindow("s", end, one.tensor(), one.outputs(), one.level(), one.faulty(), 0);
      results.add(new Result(input, chain.decide(spoil.apply(next)), chain.fit()));
    }
    return results;
  }

  /** Plays some windows over and over, until so many have come. */
  void repeat(List<Labelled> windows, int count) {
    for (int done = 0; done < count; done += windows.size()) {
      play(windows.subList(0, Math.min(windows.size(), count - done)));
    }
  }
}
