package io.myostream.devices.gateway;

import org.jspecify.annotations.Nullable;

/**
 * Tells when a sample was taken, from its number and from the earliest arrivals so far. So a sample
 * that waited in a burst, a stalled link or this process's own input keeps its true age.
 *
 * <p>Samples also seem late when the device is slow or some were lost unseen. That lateness holds
 * steady, while a backlog grows or drains. Say 2 s go missing at 10 s: the samples after that count
 * as 2 s old, until two spans in a row agree on it at 14 s. The clock then moves, and counts the
 * loss. It errs towards old, and a robot rests meanwhile.
 */
final class SampleClock {
  private static final long SPAN_NANOS = 1_000_000_000;

  /** Lateness is steady if it changes by less than this share of the time, and a little jitter. */
  private static final double DRIFT = 0.02;

  private static final double JITTER_NANOS = 10e6;

  /** Less than this is drift, and no loss. */
  private static final double MIN_LOSS_NANOS = 100e6;

  /** Where nothing can queue, this much in a span is a device whose loop runs unevenly. */
  private static final double MAX_UNEVEN_NANOS = 250e6;

  private final boolean queues;
  private double periodNanos;
  private Arrival anchor;
  private Arrival best;
  private @Nullable Arrival lastBest;
  private long spanFrom;
  private int steadySpans;
  private double behindNanos;
  private boolean periodChanged = true;

  /**
   * Starts from one arrival.
   *
   * @param queues whether signal can pile up on the way, out of this process's sight
   */
  SampleClock(Arrival first, double periodNanos, boolean queues) {
    this.periodNanos = periodNanos;
    this.queues = queues;
    anchor = first;
    best = first;
    spanFrom = first.nanos();
  }

  void setPeriod(double nanos) {
    periodChanged |= Math.abs(nanos / periodNanos - 1) > DRIFT;
    periodNanos = nanos;
  }

  /** Takes the next arrival, and returns how many samples have turned out to be lost. */
  long observe(Arrival arrival) {
    long lost = 0;
    if (arrival.nanos() - spanFrom >= SPAN_NANOS) {
      lost = endSpan();
      spanFrom = arrival.nanos();
      best = arrival;
    }
    if (arrival.nanosBehind(best, periodNanos) < 0) {
      best = arrival;
    }
    if (arrival.nanosBehind(anchor, periodNanos) < 0) {
      anchor = arrival;
    }
    return lost;
  }

  private long endSpan() {
    double late = best.nanosBehind(anchor, periodNanos);
    boolean steady =
        lastBest != null
            && Math.abs(best.nanosBehind(lastBest, periodNanos))
                <= JITTER_NANOS + DRIFT * (double) (best.nanos() - lastBest.nanos());
    steadySpans = steady ? steadySpans + 1 : 0;
    lastBest = best;
    // A queue that grows and then drains looks steady once, at its peak.
    boolean accepted =
        queues ? steadySpans >= (late < MIN_LOSS_NANOS ? 1 : 2) : steady || late < MAX_UNEVEN_NANOS;
    behindNanos = accepted ? 0 : late;
    if (!accepted) {
      return 0;
    }
    anchor = best;
    boolean loss = late >= MIN_LOSS_NANOS && !periodChanged;
    periodChanged = false;
    return loss ? Math.round(late / periodNanos) : 0;
  }

  /** How much sooner than seems possible an arrival is; 0 if it is not. */
  double earlyNanos(Arrival arrival) {
    return Math.max(0, -arrival.nanosBehind(anchor, periodNanos));
  }

  /** How late even the quickest arrival of the last span was, without explanation. */
  double behindSeconds() {
    return behindNanos / 1e9;
  }

  /** When the last of so many samples was taken. */
  long capturedNanos(long samples) {
    return anchor.nanos() + (long) ((double) (samples - anchor.samples()) * periodNanos);
  }
}
