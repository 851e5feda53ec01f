package io.myostream.cli.client;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Sends one session of one device, as a gateway would: frame by frame, each when it is due. */
public final class Gateway implements Consumer<Signal> {
  /**
   * Frames that are overdue go together, up to this much signal, so that the gateway catches up.
   */
  private static final double MAX_JOINED_SECONDS = 0.1;

  private final Api api;
  private final String deviceId;
  private final String sessionId = UUID.randomUUID().toString();
  private final double rateHz;
  private final String unit;
  private final Speed speed;
  private final Blocks frames;
  private final List<Signal> held = new ArrayList<>();
  private long startedMicros;
  private long sent;
  private LongConsumer listener = samples -> {};

  /** A new session, with frames of this many samples or as many as one can hold. */
  public Gateway(
      Api api,
      String deviceId,
      int channels,
      double rateHz,
      String unit,
      int frameSamples,
      Speed speed) {
    this.api = api;
    this.deviceId = Identifiers.require(deviceId, "the device");
    this.rateHz = rateHz;
    this.unit = unit;
    this.speed = speed;
    frames =
        new Blocks(
            Math.max(1, Math.min(frameSamples, Frames.MAX_SAMPLE_BYTES / Float.BYTES / channels)),
            this::offer);
  }

  /** Tells the listener, after each frame, how many samples have been stored. */
  public void onSent(LongConsumer newListener) {
    listener = newListener;
  }

  public String sessionId() {
    return sessionId;
  }

  /**
   * Sends every whole frame that these samples complete, unless the next is due and can join it.
   */
  @Override
  public void accept(Signal samples) {
    frames.accept(samples);
  }

  /** Sends the last, shorter frame. */
  public void finish() {
    frames.finish();
    if (!held.isEmpty()) {
      send();
    }
  }

  private void offer(Signal frame) {
    if (sent == 0 && held.isEmpty()) {
      startedMicros = Micros.now();
    }
    held.add(frame);
    long withNext = (held.size() + 1L) * frame.length();
    if (speed.isMax()
        || dueMicros(sent + withNext) > Micros.now()
        || (double) withNext > MAX_JOINED_SECONDS * rateHz
        || withNext * frame.channels() * Float.BYTES > Frames.MAX_SAMPLE_BYTES) {
      send();
    }
  }

  private long dueMicros(long endSample) {
    return speed.isMax()
        ? Micros.now()
        : startedMicros + (long) (1e6 * (double) endSample / rateHz / speed.factor());
  }

  private void send() {
    Signal samples = Signal.join(held);
    held.clear();
    // A late frame keeps the time at which it was due, so that latency includes the lateness.
    long due = dueMicros(sent + samples.length());
    for (long early; (early = due - Micros.now()) > 0; ) {
      LockSupport.parkNanos(1000 * early);
    }
    EmgFrame frame =
        new EmgFrame(
            deviceId,
            sessionId,
            sent,
            rateHz,
            samples.channels(),
            SampleEncoding.FLOAT32,
            ByteBuffer.wrap(samples.toBytes()),
            1.0,
            unit,
            due);
    api.send("POST", "frames", Codec.FRAME.encode(frame));
    sent += samples.length();
    listener.accept(sent);
  }
}
