package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.WindowScorer;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.TestSessions;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Plays test sessions through the live chain with self-fitting. The chain gets the samples alone:
 * labels are looked up only afterward, to score it.
 */
public final class AdaptRun {
  /**
   * What came of one window.
   *
   * @param span the repetition that holds all of it; null if none does
   * @param fixedGesture the top gesture of the model alone
   * @param topGesture the top gesture with self-fitting
   */
  public record Step(
      long endSample,
      @Nullable Span span,
      String fixedGesture,
      String topGesture,
      float confidence,
      Decision decision,
      FitStatus fit) {}

  /**
   * One session, as it was played.
   *
   * @param stream its files, joined as {@link TestSessions} does
   */
  public record Session(Recording stream, List<Step> steps, double hopSeconds) {
    /** What self-fitting made of each labelled window. */
    public List<Prediction> predictions() {
      List<Prediction> predictions = new ArrayList<>();
      for (Step step : steps) {
        if (step.span() != null) {
          predictions.add(
              new Prediction(
                  new Repetition(stream, step.span()), step.topGesture(), step.confidence()));
        }
      }
      return predictions;
    }

    /** The seconds of labelled movement before the fit first settled; empty if it never did. */
    public OptionalDouble settlingSeconds() {
      int windows = 0;
      for (Step step : steps) {
        if (step.fit().state() == FitStatus.State.SETTLED) {
          return OptionalDouble.of(windows * hopSeconds);
        }
        windows += step.span() == null || Decision.isRest(step.span().gesture()) ? 0 : 1;
      }
      return OptionalDouble.empty();
    }

    /** The fit at its end. */
    public FitStatus lastFit() {
      return steps.isEmpty() ? FitStatus.OFF : steps.get(steps.size() - 1).fit();
    }
  }

  private AdaptRun() {}

  /** Plays each test session of a fold, afresh. */
  static List<Session> run(
      Classifier model, Fold fold, Control control, long seed, Progress progress) {
    if (fold.sharing() != Fold.Sharing.NOTHING) {
      throw new InvalidInputException(
          "self-fitting needs whole repetitions to play, which this split does not keep for"
              + " testing; choose another split",
          Remedy.CHANGE_SPLIT);
    }
    List<Recording> streams = TestSessions.of(fold.test(), model.recipe(), seed);
    List<Session> sessions = new ArrayList<>();
    for (Recording stream : streams) {
      progress.update((double) sessions.size() / streams.size(), "self-fitting");
      sessions.add(
          new Session(stream, play(model, stream, control), model.card().recipe().hopMs() / 1000));
    }
    return sessions;
  }

  /** Every window of one session, in order. The settings decide whether the model fits itself. */
  public static List<Step> play(Classifier model, Recording session, Control control) {
    DecisionChain chain = new DecisionChain(model, control);
    chain.setRing(session.info().ring());
    List<Step> steps = new ArrayList<>();
    new WindowScorer(model, control, session.info().session(), session.signal())
        .playTo(
            session.signal().length(),
            window -> {
              Outcome outcome = chain.decide(window);
              long end = window.endSample();
              Optional<Span> span =
                  session.info().spanHolding(end - model.recipe().windowSamples(), end);
              steps.add(
                  new Step(
                      end,
                      span.orElse(null),
                      model.card().gestures().get(Classifier.top(window.outputs())),
                      outcome.topGesture(),
                      outcome.confidence(),
                      outcome.decision(),
                      chain.fit()));
            });
    return steps;
  }
}
