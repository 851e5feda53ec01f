package io.myostream.cli.system;

import io.myostream.classifier.fit.FitStatus;
import io.myostream.learning.data.Repetition;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A demo in which the simulated band is turned half-way, and how the model comes back from that.
 */
final class DemoTurn {
  private final Recording session;
  private final long turnedAt;

  /** Joins the wearer's test session to the same session with the band turned. */
  DemoTurn(String wearer, double degrees) {
    if (!(Math.abs(degrees) <= 360)) {
      throw new IllegalArgumentException("--turn must be -360 to 360 degrees");
    }
    Recording before = SimulatedDataset.DEFAULT.load(wearer).get(1);
    Recording after = SimulatedDataset.DEFAULT.turned(degrees, false).load(wearer).get(1);
    RecordingInfo info = before.info();
    turnedAt = info.samples();
    List<Span> spans = new ArrayList<>(info.spans());
    int repetitions = spans.get(spans.size() - 1).repetition();
    for (Span span : after.info().spans()) {
      spans.add(
          new Span(
              span.start() + turnedAt,
              span.end() + turnedAt,
              span.gesture(),
              span.repetition() + repetitions,
              true));
    }
    Signal signal = Signal.join(List.of(before.signal(), after.signal()));
    session =
        new Recording(
            new RecordingInfo(
                    wearer,
                    info.session(),
                    info.name(),
                    info.channels(),
                    info.sampleRateHz(),
                    info.unit(),
                    info.mainsHz(),
                    false,
                    signal.length(),
                    info.gestures(),
                    spans)
                .withRing(true),
            signal);
  }

  List<Repetition> repetitions() {
    return Repetition.allOf(List.of(session));
  }

  /**
   * The accuracies around the turn, and the last fit.
   *
   * @param recovering in the first half of the time after the turn
   * @param recovered in the second half
   * @param withoutFitting of the model alone, in that second half
   */
  record Recovery(
      double before,
      double recovering,
      double recovered,
      double withoutFitting,
      String fit,
      double degrees) {}

  Recovery recoveryIn(List<DemoTally.Seen> windows) {
    long end = session.info().samples();
    long half = (turnedAt + end) / 2;
    FitStatus fit =
        windows.isEmpty() ? FitStatus.OFF : windows.get(windows.size() - 1).offline().fit();
    return new Recovery(
        accuracy(windows, 0, turnedAt, DemoTally.Seen::top),
        accuracy(windows, turnedAt, half, DemoTally.Seen::top),
        accuracy(windows, half, end, DemoTally.Seen::top),
        accuracy(windows, half, end, seen -> seen.offline().fixedGesture()),
        fit.state().name(),
        fit.degrees());
  }

  private static double accuracy(
      List<DemoTally.Seen> windows, long from, long to, Function<DemoTally.Seen, String> answer) {
    return windows.stream()
        .filter(
            seen ->
                seen.truth().isPresent()
                    && seen.offline().endSample() > from
                    && seen.offline().endSample() <= to)
        .mapToDouble(seen -> seen.truth().orElseThrow().equals(answer.apply(seen)) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** The time from the start to the turn. */
  double seconds() {
    return (double) turnedAt / session.info().sampleRateHz();
  }
}
