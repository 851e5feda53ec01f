package io.myostream.learning.events;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Event;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventSettings;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.TestSessions;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.quality.Burst;
import io.myostream.signal.quality.ChannelMonitor;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.SignalPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Plays signal through the live decision chain, and scores the events that a robot would get. */
public final class EventRun {
  /** An event may come this long after its gesture, and so after the end of its repetition. */
  public static final double MAX_DELAY_MS = 300;

  /** A brief gesture, reported once so many samples had come. */
  public record Found(long endSample, String gesture) {}

  private final Classifier model;
  private final Control control;

  /** For a model of brief gestures. Refuses a wake gesture that it does not know. */
  public EventRun(Classifier model, Control control) {
    EventSettings.requireFits(control, model.card());
    this.model = model;
    this.control = control;
  }

  /**
   * What one session of unfiltered samples gives. With a wake gesture, that is each time that the
   * gesture wakes the device or puts it to sleep. Without one, it is the events.
   */
  public List<Found> play(Signal signal) {
    Recipe recipe = model.recipe();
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
    List<Found> found = new ArrayList<>();
    new SignalPath(recipe)
        .push(
            signal,
            (end, window) -> {
              extractor.extract(window, tensor, 0);
              boolean faulty = monitor.spoils(signal.length() - end, recipe.windowSamples());
              long wakes = chain.wakeGestures();
              Event event =
                  chain
                      .decide(
                          new ScoredWindow(
                              "", end, tensor, model.run(tensor), window.level(), faulty, 0))
                      .event();
              if (chain.wakeGestures() > wakes) {
                found.add(new Found(end, control.gate().wakeGesture()));
              } else if (event != null && !control.gate().sleeps()) {
                found.add(new Found(end, event.gesture()));
              }
            });
    return found;
  }

  /** Plays each test session, and each person of the background's test side, from a fresh start. */
  public EventScores score(Fold fold, long seed, Progress progress) {
    List<Recording> sessions = TestSessions.of(fold.test(), model.recipe(), seed);
    Collection<List<Signal>> people =
        fold.background().test().stream()
            .collect(
                Collectors.groupingBy(
                    Repetition::subject,
                    LinkedHashMap::new,
                    Collectors.mapping(PaddedSession::samplesOf, Collectors.toList())))
            .values();
    double streams = sessions.size() + people.size();
    int done = 0;
    List<EventScores.Attempt> attempts = new ArrayList<>();
    for (Recording session : sessions) {
      progress.update(done++ / streams, "playing the test side");
      attempts.addAll(attempts(session));
    }
    int falseEvents = 0;
    for (List<Signal> stretches : people) {
      progress.update(done++ / streams, "playing the background");
      falseEvents += play(PaddedSession.of(Signal.join(stretches), model.recipe()).signal()).size();
    }
    return new EventScores(
        control.gate().wakeGesture(),
        attempts,
        new HourlyRate(falseEvents, Background.hours(fold.background().test())));
  }

  private List<EventScores.Attempt> attempts(Recording session) {
    PaddedSession padded = PaddedSession.of(session.signal(), model.recipe());
    List<Found> found = play(padded.signal());
    double rate = model.recipe().sampleRateHz();
    long shift = padded.start() + Math.round(MAX_DELAY_MS * rate / 1000);
    List<EventScores.Attempt> attempts = new ArrayList<>();
    for (Span span : session.info().spans()) {
      List<Found> own =
          found.stream()
              .filter(
                  one ->
                      one.endSample() > span.start() + shift
                          && one.endSample() <= span.end() + shift)
              .toList();
      long start = padded.start() + span.start();
      Double delayMs =
          own.isEmpty()
              ? null
              : Burst.findIn(session.signal().slice((int) span.start(), (int) span.end()), rate)
                  .map(
                      burst ->
                          1000 * (double) (own.get(0).endSample() - start - burst.end()) / rate)
                  .orElse(null);
      attempts.add(
          new EventScores.Attempt(
              span.gesture(), own.stream().map(Found::gesture).toList(), delayMs));
    }
    return attempts;
  }
}
