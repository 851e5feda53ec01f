package io.myostream.window;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.myostream.platform.metrics.Latency;

/** What window-service counts. Every sample that it drops is in one of these. */
record WindowMetrics(
    MeterRegistry registry,
    Counter frames,
    Counter windows,
    Counter gaps,
    Counter repeated,
    Counter ofEndedSession,
    Counter unfit,
    Counter faulty,
    Timer stage) {
  private static final String DROPPED = "myostream.window.dropped.samples";

  WindowMetrics(MeterRegistry registry) {
    this(
        registry,
        registry.counter("myostream.window.frames"),
        registry.counter("myostream.window.windows"),
        registry.counter("myostream.window.gaps"),
        registry.counter(DROPPED, "reason", "repeated"),
        registry.counter(DROPPED, "reason", "ended-session"),
        registry.counter(DROPPED, "reason", "does-not-fit"),
        registry.counter("myostream.window.faulty.windows"),
        Latency.timer(registry, "myostream.stage", "stage", "window"));
  }
}
