package io.myostream.cli.system;

import static java.util.stream.Collectors.groupingBy;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.GestureFeed;
import io.myostream.cli.client.Speed;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.evaluation.AdaptRun;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.schemas.Micros;
import io.myostream.signal.Signal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** Plays test recordings through a running system, and shows the gestures that come back. */
final class DemoReplay {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final long ROW_MICROS = 1_000_000;
  private static final String ROW = "%6s  %-20s  %-20s  %-15s  %-15s  %s";

  /** Windows sent before the measured ones, so that the JVMs have compiled the path. */
  private static final int WARM_UP_WINDOWS = 1500;

  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(4);

  /** At full speed: the hops in a frame, and the most windows on their way at once. */
  private static final int HOPS_PER_FRAME = 8;

  private static final int IN_FLIGHT = 64;

  private final Api api;
  private final GestureFeed feed;
  private final String device;
  private final Classifier model;
  private final Output output;
  private final int hop;
  private final DemoTally tally;
  private long startedMicros;
  private long nextRowMicros;

  DemoReplay(Api api, GestureFeed feed, String device, Classifier model, Output output) {
    this.api = api;
    this.feed = feed;
    this.device = device;
    this.model = model;
    this.output = output;
    int decimation = model.recipe().conditioning().decimation();
    hop = model.recipe().segmentation().hop() * decimation;
    tally = new DemoTally((long) model.recipe().segmentation().length() * decimation);
  }

  /** Sends training signal until gestures come back, and then some more. */
  void warmUp(Recording recording) {
    Gateway gateway = gateway(recording.info(), hop, Speed.MAX);
    Instant deadline = Instant.now().plus(TIMEOUT);
    int back = 0;
    for (int from = 0;
        back < WARM_UP_WINDOWS && Instant.now().isBefore(deadline);
        from = from + 2 * hop > recording.signal().length() ? 0 : from + hop) {
      gateway.accept(recording.signal().slice(from, from + hop));
      if (feed.next(Duration.ofMillis(10)).isPresent() && back++ == 0) {
        deadline = Instant.now().plus(WARM_UP_LIMIT);
      }
    }
    if (back == 0) {
      throw new IllegalStateException("no gesture came back from the pipeline");
    }
    drain(Duration.ofMillis(200));
  }

  /**
   * Plays the recordings that hold test repetitions, each as a session, up to a length of signal.
   */
  DemoTally play(List<Repetition> test, Speed speed, double seconds, Progress progress) {
    Map<Recording, List<Span>> spans =
        test.stream()
            .collect(
                groupingBy(
                    Repetition::recording,
                    LinkedHashMap::new,
                    Collectors.mapping(Repetition::span, Collectors.toList())));
    List<Runnable> sessions = new ArrayList<>();
    double left = seconds;
    int windowsBefore = 0;
    for (Recording recording : inTurn(spans.keySet())) {
      RecordingInfo info = recording.info();
      Signal signal =
          recording
              .signal()
              .slice(0, (int) Math.min(recording.signal().length(), left * info.sampleRateHz()));
      SortedMap<Long, AdaptRun.Step> offline = new TreeMap<>();
      if (signal.length() > 0) {
        for (AdaptRun.Step step : AdaptRun.play(model, recording, Control.DEFAULTS)) {
          if (step.endSample() <= signal.length()) {
            offline.put(step.endSample(), step);
          }
        }
      }
      int frame = speed.isMax() ? HOPS_PER_FRAME * hop : hop;
      Gateway gateway = gateway(info, frame, speed);
      tally.expect(gateway.sessionId(), spans.getOrDefault(recording, List.of()), offline);
      int before = windowsBefore;
      sessions.add(
          () ->
              send(
                  gateway,
                  signal,
                  frame,
                  speed,
                  sent -> before + offline.headMap((long) sent + 1).size(),
                  progress));
      windowsBefore += offline.size();
      left = Math.max(0, left - signal.length() / info.sampleRateHz());
    }
    if (!speed.isMax()) {
      output.line(
          String.format(
              ROW, "time", "true gesture", "recognised", "confidence", "band", "latency"));
    }
    startedMicros = Micros.now();
    nextRowMicros = speed.isMax() ? Long.MAX_VALUE : startedMicros + ROW_MICROS * 3 / 4;
    sessions.forEach(Runnable::run);
    awaitWindows(tally.windows() + tally.missing());
    return tally;
  }

  /** One recording of each gesture before the next of any, so that a short demo shows variety. */
  private static List<Recording> inTurn(Collection<Recording> recordings) {
    return recordings.stream()
        .sorted(Comparator.comparingInt(recording -> recording.info().spans().get(0).repetition()))
        .toList();
  }

  /**
   * {@code windowsDue} gives the windows of the whole replay that so many samples of this one end.
   */
  private void send(
      Gateway gateway,
      Signal signal,
      int frame,
      Speed speed,
      IntUnaryOperator windowsDue,
      Progress progress) {
    for (int from = 0; from < signal.length(); from += frame) {
      int to = Math.min(signal.length(), from + frame);
      gateway.accept(signal.slice(from, to));
      if (speed.isMax()) {
        awaitWindows(windowsDue.applyAsInt(to) - IN_FLIGHT);
        progress.update(
            (double) tally.windows() / (tally.windows() + tally.missing()),
            tally.windows() + " windows");
      }
      drain(Duration.ZERO);
    }
    gateway.finish();
  }

  private void awaitWindows(int count) {
    while (tally.windows() < count && take(TIMEOUT)) {
      drain(Duration.ZERO);
    }
  }

  private void drain(Duration quiet) {
    boolean more = true;
    while (more) {
      more = take(quiet);
    }
  }

  private boolean take(Duration timeout) {
    Optional<GestureFeed.Arrival> arrival = feed.next(timeout);
    arrival.flatMap(tally::accept).ifPresent(this::show);
    return arrival.isPresent();
  }

  private void show(DemoTally.Seen seen) {
    long now = Micros.now();
    if (now >= nextRowMicros) {
      nextRowMicros = Math.max(nextRowMicros + ROW_MICROS, now);
      boolean wrong = seen.truth().filter(truth -> !truth.equals(seen.top())).isPresent();
      output.line(
          String.format(
              ROW,
              Text.fixed((now - startedMicros) / 1e6, 1) + " s",
              seen.truth().orElse("-"),
              seen.top(),
              Text.bar(seen.confidence()) + " " + Text.fixed(seen.confidence(), 2),
              bandOf(seen.offline().fit()),
              Text.fixed(seen.latencyMs(), 1) + " ms" + (wrong ? "  wrong" : "")));
    }
  }

  private static String bandOf(FitStatus fit) {
    String state = fit.state().name().toLowerCase(Locale.ROOT);
    return switch (fit.state()) {
      case OFF, UNSUPPORTED -> "-";
      case SEARCHING -> state;
      case SETTLING, SETTLED -> state + " " + Math.round(fit.degrees()) + " deg";
    };
  }

  private Gateway gateway(RecordingInfo info, int frameSamples, Speed speed) {
    return new Gateway(
        api, device, info.channels(), info.sampleRateHz(), info.unit(), frameSamples, speed);
  }
}
