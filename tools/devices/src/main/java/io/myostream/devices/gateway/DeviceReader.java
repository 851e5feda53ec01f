package io.myostream.devices.gateway;

import static java.util.Objects.requireNonNull;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.source.SampleSink;
import io.myostream.devices.source.SampleStream;
import io.myostream.devices.source.Source;
import io.myostream.devices.source.StreamInfo;
import io.myostream.schemas.Frames;
import io.myostream.signal.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source into frames, and opens it again whenever it fails or falls silent. Each time that
 * it begins to stream is a new session. One thread runs it, and any may ask how it is doing.
 */
final class DeviceReader implements SampleSink {
  private static final long RETRY_MILLIS = 500;
  private static final long SILENCE_NANOS = 3_000_000_000L;
  private static final long FIRST_ADVICE_NANOS = 4_000_000_000L;

  /** Opening a port resets an Arduino, so one with a slow start must be given time. */
  private static final long FIRST_SAMPLE_NANOS = 30_000_000_000L;

  private static final double MAX_BEHIND_SECONDS = 2;
  private static final long MIN_SLEEP_MICROS = 500_000;

  /** By default, the server calls a device lost after this long. */
  private static final long BURST_NANOS = 300_000_000;

  private static final int BURSTS_TO_NAME = 6;

  private final Source source;
  private final Connector.Settings settings;
  private final LongSupplier nanos;
  private final LongSupplier wallMicros;
  private final Counts counts;
  private final Consumer<Frame> frames;
  private final Consumer<String> user;
  private final Notices notices;
  private @Nullable Framer framer;
  private @Nullable StreamInfo info;
  private DeviceRate rate;
  private boolean announced;
  private int bursts;
  private long burstAt;
  private volatile double measuredHz;
  private volatile boolean streaming;
  private volatile boolean stopped;

  DeviceReader(
      Source source,
      Connector.Settings settings,
      LongSupplier nanos,
      LongSupplier wallMicros,
      Counts counts,
      Consumer<Frame> frames,
      Consumer<String> user) {
    this.source = source;
    this.settings = settings;
    this.nanos = nanos;
    this.wallMicros = wallMicros;
    this.counts = counts;
    this.frames = frames;
    this.user = user;
    notices = new Notices(user);
    rate = new DeviceRate(settings.rateHz(), user);
  }

  /** Runs until it is stopped, or the input has ended. */
  void run() throws InterruptedException {
    while (!stopped) {
      try (SampleStream stream = source.open()) {
        read(stream);
      } catch (EOFException end) {
        endOfInput();
        return;
      } catch (IOException e) {
        notices.problem("Warning: " + e.getMessage() + ". Trying again.");
      } catch (IllegalArgumentException e) {
        // What fitted the device before may fit it again.
        if (counts.read.get() == 0 || rate.declaredHz() == 0) {
          throw e;
        }
        notices.problem("Warning: " + e.getMessage() + ". Trying again.");
      }
      endSession();
      Thread.sleep(stopped ? 0 : RETRY_MILLIS);
    }
  }

  private void read(SampleStream stream) throws IOException {
    long heardAt = nanos.getAsLong();
    long wallAhead = wallAheadAtMost();
    while (!stopped) {
      long before = counts.read.get();
      stream.poll(this);
      // The monotonic clock may stand still while the machine sleeps, so nothing would seem old.
      long wall = wallMicros.getAsLong();
      long ahead = wall - nanos.getAsLong() / 1000;
      if (ahead - wallAhead > MIN_SLEEP_MICROS && framer != null) {
        framer.discard();
        framer = null;
        throw new DeviceException("this machine has slept, or its clock was set");
      }
      wallAhead = wallAheadAtMost();
      if (framer != null) {
        framer.afterRead();
        measuredHz = rate.measuredHz();
        if (framer.behindSeconds() > MAX_BEHIND_SECONDS) {
          throw new DeviceException(
              "the signal falls ever further behind; check the network, or start again if the"
                  + " device's rate was changed");
        }
      }
      long now = nanos.getAsLong();
      if (counts.read.get() > before) {
        notePause(now - heardAt, now);
        heardAt = now;
        announce();
      } else if (now - heardAt > (streaming ? SILENCE_NANOS : FIRST_SAMPLE_NANOS)) {
        throw new DeviceException(stream.silenceAdvice());
      } else if (now - heardAt > FIRST_ADVICE_NANOS) {
        notices.problem("Warning: " + stream.silenceAdvice() + ". Trying again.");
      }
    }
  }

  /** The clocks are read in the order in which a pause between them cannot look like sleep. */
  private long wallAheadAtMost() {
    long monotonic = nanos.getAsLong() / 1000;
    return wallMicros.getAsLong() - monotonic;
  }

  private void notePause(long pauseNanos, long now) {
    if (pauseNanos < BURST_NANOS || bursts == BURSTS_TO_NAME) {
      return;
    }
    bursts = now - burstAt < pauseNanos + BURST_NANOS ? bursts + 1 : 1;
    burstAt = now;
    if (bursts == BURSTS_TO_NAME) {
      long millis = 100 * Math.round((double) pauseNanos / 100e6);
      user.accept(
          "Warning: samples come in bursts about %d ms apart, so the device is LOST between them; make it send more often, or deploy with --control-set silence=%dms."
              .formatted(millis, millis + 200));
    }
  }

  private void announce() {
    streaming = true;
    if (!announced && info != null) {
      announced = true;
      counts.sessions.incrementAndGet();
      notices.forget();
      user.accept(
          "Reading %s: %d channel%s%s"
              .formatted(
                  info.description(),
                  info.channels(),
                  info.channels() == 1 ? "" : "s",
                  rate.declaredHz() == 0
                      ? ". Measuring the rate."
                      : " at "
                          + Numbers.plain(Math.rint(1000 * rate.declaredHz()) / 1000)
                          + " Hz."));
    }
  }

  private void endOfInput() {
    announce();
    boolean live = framer == null || framer.isSettled();
    if (!endSession()) {
      throw Framer.noRate();
    }
    if (!live) {
      user.accept(
          "The input came faster than a live device's, so it counts as old signal and moves"
              + " nothing. 'myostream replay' plays a recording in real time.");
    }
  }

  private boolean endSession() {
    streaming = false;
    Framer last = framer;
    framer = null;
    return last == null || last.finish();
  }

  @Override
  public void begin(StreamInfo next) {
    endSession();
    double stated = settings.rateHz() > 0 ? settings.rateHz() : next.rateHz();
    if (stated != 0 && !(stated >= 1 && stated <= Frames.MAX_RATE_HZ)) {
      throw new IllegalArgumentException(
          "the device states a rate of " + Numbers.plain(stated) + " Hz; give its true --rate");
    }
    if (info == null || info.channels() != next.channels() || stated != rate.statedHz()) {
      rate = new DeviceRate(stated, user);
    }
    String unit = settings.unit().isEmpty() ? next.unit() : settings.unit();
    info = new StreamInfo(next.description(), next.names(), next.rateHz(), unit, next.traits());
    announced = false;
    framer = new Framer(info, rate, settings.frameSeconds(), nanos, counts, frames);
  }

  @Override
  public void sample(double[] values) {
    if (requireNonNull(framer).add(values)) {
      counts.read.incrementAndGet();
    }
  }

  @Override
  public void missing(long samples) {
    requireNonNull(framer).skip(samples);
  }

  @Override
  public void garbled(long count) {
    counts.garbled.addAndGet(count);
  }

  boolean isStreaming() {
    return streaming;
  }

  double measuredHz() {
    return measuredHz;
  }

  /** Makes {@link #run} send what it holds, close the device and return. */
  void stop() {
    stopped = true;
  }
}
