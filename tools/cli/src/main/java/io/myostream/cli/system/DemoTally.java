package io.myostream.cli.system;

import io.myostream.cli.client.GestureFeed;
import io.myostream.learning.evaluation.AdaptRun;
import io.myostream.recordings.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sets the gestures that come back against the labels and against the offline run. */
final class DemoTally {
  /**
   * One live window.
   *
   * @param truth empty unless the whole window lies in a test repetition
   */
  record Seen(
      Optional<String> truth,
      String top,
      double confidence,
      double latencyMs,
      AdaptRun.Step offline) {}

  private record Session(List<Span> test, Map<Long, AdaptRun.Step> awaited) {}

  private final long windowSamples;
  private final Map<String, Session> sessions = new HashMap<>();
  private final List<Seen> windows = new ArrayList<>();
  private int expected;
  private int differing;
  private int labelled;
  private int right;

  DemoTally(long windowSamples) {
    this.windowSamples = windowSamples;
  }

  /** Announces a session that is about to be sent, with the offline run's answers. */
  void expect(String sessionId, List<Span> test, Map<Long, AdaptRun.Step> offline) {
    sessions.put(sessionId, new Session(test, new HashMap<>(offline)));
    expected += offline.size();
  }

  /** Counts a gesture. Empty for a repeat, or one of a session that was not announced. */
  Optional<Seen> accept(GestureFeed.Arrival arrival) {
    Session session =
        arrival.text("state").equals("LOST") ? null : sessions.get(arrival.text("sessionId"));
    long end = arrival.gesture().path("endSample").asLong();
    AdaptRun.Step offline = session == null ? null : session.awaited().remove(end);
    if (session == null || offline == null) {
      return Optional.empty();
    }
    String top = arrival.text("topGesture");
    Optional<String> truth =
        session.test().stream()
            .filter(span -> span.start() <= end - windowSamples && end <= span.end())
            .map(Span::gesture)
            .findFirst();
    double latencyMs =
        (arrival.atMicros() - arrival.gesture().path("capturedAtMicros").asLong()) / 1e3;
    differing += top.equals(offline.topGesture()) ? 0 : 1;
    labelled += truth.isPresent() ? 1 : 0;
    right += truth.filter(top::equals).isPresent() ? 1 : 0;
    Seen seen = new Seen(truth, top, arrival.number("confidence"), latencyMs, offline);
    windows.add(seen);
    return Optional.of(seen);
  }

  List<Seen> seen() {
    return windows;
  }

  /** The windows that have come back. */
  int windows() {
    return windows.size();
  }

  /** The windows of the announced sessions that have not. */
  int missing() {
    return expected - windows();
  }

  int mismatches() {
    return missing() + differing;
  }

  int labelled() {
    return labelled;
  }

  double accuracy() {
    return labelled == 0 ? 0 : (double) right / labelled;
  }

  double latencyMs(double quantile) {
    return windows.stream()
        .map(Seen::latencyMs)
        .sorted()
        .skip((long) (quantile * Math.max(0, windows() - 1)))
        .findFirst()
        .orElse(0.0);
  }
}
