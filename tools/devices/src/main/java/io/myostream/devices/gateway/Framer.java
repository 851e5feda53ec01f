package io.myostream.devices.gateway;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.myostream.devices.source.StreamInfo;
import io.myostream.schemas.Frames;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Numbers one session's samples, times them, and cuts them into frames.
 *
 * <p>The first samples may be a backlog, and nothing yet shows how old. So they are held until the
 * rate is known and samples come no faster than a live device's would. Whatever has to leave before
 * that, such as a piped file, leaves as old signal.
 *
 * <p>Only the device's thread may call it.
 */
final class Framer {
  private static final long SETTLING_NANOS = 600_000_000;
  private static final long CHECK_NANOS = 300_000_000;
  private static final double DRAINING_SPEED = 4;
  private static final double MAX_SURGE_NANOS = 200e6;
  private static final double MAX_HELD_SECONDS = 10;
  private static final long MAX_HELD_BYTES = 16 << 20;
  private static final long UNKNOWN_AGE_NANOS = 1_000_000_000;

  /** Samples with no gap between them. */
  private record Piece(long firstSample, ByteBuffer bytes) {}

  private final StreamInfo info;
  private final DeviceRate rate;
  private final double frameSeconds;
  private final LongSupplier nanos;
  private final Counts counts;
  private final Consumer<Frame> frames;
  private final boolean queues;

  private final ByteBuffer current;
  private final List<Piece> held = new ArrayList<>();
  private RateMeter meter = new RateMeter();
  private @Nullable Session session;
  private @Nullable SampleClock clock;
  private @Nullable Arrival settlingFrom;
  private Arrival checked = new Arrival(0, 0);
  private long next;
  private Arrival timed = checked;
  private double surgeNanos;
  private long heldSamples;
  private long lastCaptured = Long.MIN_VALUE;
  private boolean settled;

  Framer(
      StreamInfo info,
      DeviceRate rate,
      double frameSeconds,
      LongSupplier nanos,
      Counts counts,
      Consumer<Frame> frames) {
    this.info = info;
    this.rate = rate;
    this.frameSeconds = frameSeconds;
    this.nanos = nanos;
    this.counts = counts;
    this.frames = frames;
    queues = info.traits().contains(StreamInfo.Trait.QUEUES);
    current = ByteBuffer.allocate(1024 * Float.BYTES * info.channels()).order(LITTLE_ENDIAN);
  }

  /** Adds a sample. One that the server would refuse, such as NaN, is a lost one. */
  boolean add(double[] values) {
    for (double value : values) {
      if (!(Math.abs(value) < Frames.MAX_VALUE / 2)) {
        skip(1);
        return false;
      }
    }
    if (!current.hasRemaining()) {
      endPiece();
    }
    for (double value : values) {
      current.putFloat((float) value);
    }
    next++;
    heldSamples++;
    return true;
  }

  /** Leaves a gap. */
  void skip(long samples) {
    endPiece();
    next += samples;
    counts.lost.addAndGet(samples);
  }

  private void endPiece() {
    if (current.position() > 0) {
      held.add(
          new Piece(
              next - current.position() / Float.BYTES / info.channels(),
              ByteBuffer.wrap(Arrays.copyOf(current.array(), current.position()))));
      current.clear();
    }
  }

  /** Notes the time after each read of the device, and sends what is due. */
  void afterRead() {
    long now = nanos.getAsLong();
    boolean idle = next == timed.samples();
    if (!idle) {
      Arrival arrival = new Arrival(next, now);
      time(arrival);
      timed = arrival;
    }
    if (clock == null) {
      if (heldBytes() > MAX_HELD_BYTES) {
        throw noRate();
      }
      return;
    }
    if (!settled && now - checked.nanos() >= CHECK_NANOS) {
      double seconds = (double) (next - checked.samples()) / rate.declaredHz();
      settled =
          1e9 * seconds <= DRAINING_SPEED * (double) (now - checked.nanos())
              && now - requireNonNull(settlingFrom).nanos() >= SETTLING_NANOS;
      checked = new Arrival(next, now);
    }
    double heldSeconds = (double) heldSamples / rate.declaredHz();
    if (settled) {
      if (idle || heldSeconds >= 0.999 * frameSeconds) {
        send();
      }
    } else if (heldSeconds > MAX_HELD_SECONDS || heldBytes() > MAX_HELD_BYTES) {
      send();
      // Sending may have waited for room, which says nothing of the device's speed.
      checked = new Arrival(next, nanos.getAsLong());
    }
  }

  private long heldBytes() {
    return heldSamples * Float.BYTES * info.channels();
  }

  private void time(Arrival arrival) {

    if (settlingFrom == null) {
      settlingFrom = arrival;
      checked = arrival;
    }
    RateMeter.Measurement measurement = meter.add(arrival);
    if (measurement != null) {
      rate.measured(measurement.periodNanos());
    }
    if (rate.declaredHz() == 0) {
      return;
    }
    if (clock == null) {
      clock =
          new SampleClock(
              measurement == null ? arrival : measurement.timely(),
              rate.periodNanos(queues),
              queues);
    } else if (measurement != null) {
      clock.setPeriod(rate.periodNanos(queues));
    }
    noteSurge(arrival, clock.earlyNanos(arrival));
    counts.lost.addAndGet(clock.observe(arrival));
  }

  /** Samples that come far too fast are a backlog that the clock knew nothing of. */
  private void noteSurge(Arrival arrival, double earlyNanos) {
    double allowed = (DRAINING_SPEED - 1) * (double) (arrival.nanos() - timed.nanos());
    surgeNanos = Math.max(0, surgeNanos - allowed) + earlyNanos;
    if (settled && surgeNanos > MAX_SURGE_NANOS) {
      // Before the first measurement, a wrong stated rate may be the cause.
      meter = rate.measuredHz() > 0 ? new RateMeter() : meter;
      settled = false;
      settlingFrom = arrival;
      checked = arrival;
    }
    surgeNanos = settled ? surgeNanos : 0;
  }

  private void send() {
    if (session == null) {
      session = new Session(UUID.randomUUID().toString(), info, rate.declaredHz());
    }
    endPiece();
    int most = Frame.maxSamples(session) * session.sampleBytes();
    for (Piece piece : held) {
      for (int from = 0; from < piece.bytes().limit(); from += most) {
        int length = Math.min(most, piece.bytes().limit() - from);
        long start = piece.firstSample() + from / session.sampleBytes();
        long captured =
            requireNonNull(clock).capturedNanos(start + length / session.sampleBytes())
                - (settled ? 0 : UNKNOWN_AGE_NANOS);
        // The server takes a time that goes back for a clock that has been set.
        lastCaptured = Math.max(lastCaptured, captured);
        frames.accept(new Frame(session, start, piece.bytes().slice(from, length), lastCaptured));
      }
    }
    held.clear();
    heldSamples = 0;
  }

  /** Sends what is left. False if there are samples, but no rate to send them with. */
  boolean finish() {
    if (next > timed.samples()) {
      time(new Arrival(next, nanos.getAsLong()));
    }
    if (clock == null) {
      discard();
      return heldSamples == 0;
    }
    send();
    return true;
  }

  /** Gives up the samples that it holds. */
  void discard() {
    counts.dropped.addAndGet(heldSamples);
  }

  static IllegalArgumentException noRate() {
    return new IllegalArgumentException(
        "the input is too short or too fast to measure its rate; state it with --rate");
  }

  boolean isSettled() {
    return settled;
  }

  /** How far a link that queues has fallen behind. */
  double behindSeconds() {
    return queues && clock != null ? clock.behindSeconds() : 0;
  }
}
