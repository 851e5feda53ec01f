package io.myostream.devices.gateway;

import io.myostream.devices.source.Source;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A running gateway from one source to one system. The device, the server, the profile and the
 * recording each have a thread, so that none holds up another.
 */
public final class Connector implements AutoCloseable {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(4);
  private static final long STOP_MILLIS = 3000;

  /**
   * What the user says of the device.
   *
   * @param rateHz its rate, or 0 for the driver's or a measured one
   * @param unit its unit, or empty for the driver's
   * @param profile values of its profile, by their keys in the API
   * @param record a file to record to
   * @param lossless whether the source is a pipe, which may be held up while the server is busy
   */
  public record Settings(
      String deviceId,
      double rateHz,
      String unit,
      double frameSeconds,
      Map<String, Object> profile,
      @Nullable Path record,
      boolean lossless) {}

  private interface Loop {
    void run() throws InterruptedException;
  }

  private final Settings settings;
  private final Counts counts = new Counts();
  private final Outbox outbox = new Outbox(System::nanoTime, counts);
  private final SignalMeter meter = new SignalMeter();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final DeviceReader reader;
  private final ProfileWriter profile;
  private final @Nullable Recorder recorder;
  private final Thread readerThread;
  private final Thread recorderThread;
  private final List<Thread> serverThreads;
  private volatile @Nullable Throwable failure;
  private boolean closed;

  /**
   * Starts it.
   *
   * @param user is told, in sentences and from any thread, what goes wrong and what is found out
   */
  public Connector(Source source, Server server, Settings settings, Consumer<String> user)
      throws IOException {
    Identifiers.require(settings.deviceId(), "the device");
    this.settings = settings;
    Path file = settings.record();
    recorder = file == null ? null : new Recorder(file, new Notices(user));
    reader =
        new DeviceReader(
            source, settings, System::nanoTime, Micros::now, counts, this::accept, user);
    profile = new ProfileWriter(server, settings, meter, counts, new Notices(user));
    Uplink uplink = new Uplink(server, settings.deviceId(), outbox, counts, new Notices(user));
    serverThreads =
        List.of(start("connect-server", uplink::run), start("connect-profile", profile::run));
    recorderThread = start("connect-recorder", recorder == null ? () -> {} : recorder::run);
    readerThread =
        start(
            "connect-device",
            () -> {
              uplink.awaitFirstAttempt();
              reader.run();
              ended.countDown();
            });
  }

  private Thread start(String name, Loop loop) {
    Thread thread =
        new Thread(
            () -> {
              try {
                loop.run();
              } catch (InterruptedException | CancellationException closing) {
                Thread.currentThread().interrupt();
              } catch (RuntimeException | Error e) {
                failure = e;
                ended.countDown();
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void accept(Frame frame) {
    if (settings.lossless()) {
      try {
        outbox.awaitRoom();
      } catch (InterruptedException e) {
        throw new CancellationException();
      }
    }
    outbox.add(frame);
    meter.add(frame);
    if (recorder != null) {
      recorder.add(frame);
    }
  }

  /**
   * Waits up to this long, and says whether the input has ended.
   *
   * @throws IllegalArgumentException if the gateway has met something that only the user can mend
   */
  public boolean awaitEnd(Duration time) throws InterruptedException {
    boolean over = ended.await(time.toNanos(), TimeUnit.NANOSECONDS);
    Throwable cause = failure;
    if (cause instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (cause != null) {
      throw new IllegalStateException(cause);
    }
    return over;
  }

  /** Whether the device has given any sample yet. */
  public boolean hasRead() {
    return counts.read.get() > 0;
  }

  /** How it is doing. The levels begin anew with each call. */
  public Status status() {
    Session session = meter.session();
    Boolean envelope =
        settings.profile().get("envelope") instanceof Boolean stated ? stated : meter.envelope();
    return new Status(
        reader.isStreaming(),
        outbox.isConnected(),
        session == null ? 0 : session.info().channels(),
        session == null ? 0 : session.rateHz(),
        reader.measuredHz(),
        session == null ? "" : session.info().unit(),
        envelope,
        counts.read.get(),
        counts.stored.get(),
        counts.lost.get(),
        counts.garbled.get(),
        counts.dropped.get(),
        counts.sessions.get(),
        counts.serverConnections.get(),
        meter.takeLevels(Boolean.TRUE.equals(envelope)));
  }

  /** Stops the device, sends what is left if the server takes it, and ends the recording. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    boolean interrupted = Thread.interrupted();
    try {
      reader.stop();
      readerThread.join(failure == null || reader.isStreaming() ? STOP_MILLIS : 1);
      readerThread.interrupt();
      if (recorder != null) {
        recorder.end();
      }
      if (failure == null && outbox.isConnected()) {
        profile.update();
      }
      outbox.drain(failure == null && outbox.isConnected() ? DRAIN_TIMEOUT : Duration.ZERO);
      serverThreads.forEach(Thread::interrupt);
      recorderThread.join();
    } catch (InterruptedException e) {
      interrupted = true;
      serverThreads.forEach(Thread::interrupt);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
