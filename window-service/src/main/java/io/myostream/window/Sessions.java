package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.QueuedAt;
import io.myostream.schemas.Allowance;
import io.myostream.schemas.Codec;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.api.Record;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The sessions of one partition's devices. They live on the heap, and those that have changed are
 * written to {@link Snapshots} before each commit. Only the stream thread may call this class.
 */
final class Sessions {
  private static final Logger LOG = Logger.getLogger(Sessions.class);
  private static final String WINDOWS = Topic.WINDOWS.shortName();

  /** When the replica is full, a session that has been silent for this long gives up its place. */
  private static final Duration YIELDS_AFTER = Duration.ofSeconds(2);

  /** Moving a device to the end with every frame would touch two others, which are in no cache. */
  private static final long ORDER_MILLIS = 500;

  /** A device's session, and what is still owed to the store and the status topic. */
  private static final class Tracked {
    final Allowance frames = new Allowance(Frames.MAX_PER_SECOND, Frames.MAX_BURST);
    @Nullable DeviceSession session;
    long activeAtMillis;
    long orderedAtMillis;
    long offset;
    long bytes;
    int slot = -1;
    boolean unsaved;
    boolean unreported;

    Tracked(long nowMillis) {
      activeAtMillis = nowMillis;
    }
  }

  private final FrameProcessor.Shared shared;
  private final Capacity capacity;
  private final WindowMetrics metrics;
  private final int partition;
  private final Snapshots snapshots;
  private final BiConsumer<Record<byte[], byte[]>, String> output;
  private final CompiledRecipes recipes = new CompiledRecipes();

  /** The device that has been silent for longest comes first, to within {@link #ORDER_MILLIS}. */
  private final Map<String, Tracked> devices = new LinkedHashMap<>();

  /** {@code output} takes a record and the short name of its topic. */
  Sessions(
      FrameProcessor.Shared shared,
      int partition,
      Snapshots snapshots,
      BiConsumer<Record<byte[], byte[]>, String> output) {
    this.shared = shared;
    this.partition = partition;
    this.snapshots = snapshots;
    this.output = output;
    capacity = shared.capacity();
    metrics = shared.metrics();
    // Which snapshot applies is known only at the device's next frame.
    snapshots
        .devices()
        .forEach(deviceId -> devices.put(deviceId, new Tracked(System.currentTimeMillis())));
  }

  /**
   * Takes a valid frame, and the record that it came in.
   *
   * @throws Refusal if the device or the replica is over a limit
   */
  void accept(
      EmgFrame frame, Signal samples, Record<byte[], byte[]> record, long offset, long nowMillis) {
    long timestamp = record.timestamp();
    Tracked tracked = admit(frame, timestamp, nowMillis);
    metrics.frames().increment();
    tracked.offset = offset;
    DeviceSession last =
        tracked.session != null ? tracked.session : restore(frame.getDeviceId(), tracked);
    tracked.session = last;
    long queuedMicros = 1000 * QueuedAt.waitedMillis(record.headers(), timestamp);
    if (last != null
        && !last.is(frame.getSessionId())
        && (last.replaced(frame.getSessionId()) || last.outranks(timestamp * 1000, queuedMicros))) {
      metrics.ofEndedSession().increment(samples.length());
      return;
    }
    DeviceSession session =
        last != null && last.is(frame.getSessionId())
            ? last
            : DeviceSession.begin(frame, last, recipes, metrics);
    tracked.session = session;
    tracked.unsaved = true;
    tracked.unreported = true;
    session.comesOn(partition);
    try {
      if (session.accept(
          frame,
          samples,
          timestamp * 1000,
          queuedMicros,
          shared.deployments().apply(frame.getDeviceId()).orElse(null),
          window -> send(window, record))) {
        tracked.activeAtMillis = nowMillis;
      }
    } catch (RuntimeException | Error failure) {
      session.failed();
      throw failure;
    }
    if (!session.equals(last)) {
      report(session.status(), timestamp);
      tracked.unreported = false;
    }
  }

  private void send(EmgWindow window, Record<byte[], byte[]> frame) {
    metrics.windows().increment();
    if (window.getFaulty()) {
      metrics.faulty().increment();
    }
    output.accept(
        new Record<>(frame.key(), Codec.WINDOW.encode(window), frame.timestamp()), WINDOWS);
  }

  private Tracked admit(EmgFrame frame, long timestamp, long nowMillis) {
    Tracked known = devices.get(frame.getDeviceId());
    Tracked tracked = known != null ? known : new Tracked(nowMillis);
    if (!tracked.frames.take(timestamp)) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT,
          "a device may send "
              + Frames.MAX_PER_SECOND
              + " frames a second; put more samples in each");
    }
    long bytes = Capacity.bytesFor(frame.getChannels(), frame.getSampleRateHz());
    while (bytes != tracked.bytes && !capacity.tryChange(tracked.bytes, bytes)) {
      if (!endIdlest(tracked, nowMillis)) {
        throw new Refusal(
            Refusal.Reason.OVER_LIMIT,
            "window-service has no room for another live session of this size; add replicas or"
                + " memory");
      }
    }
    tracked.bytes = bytes;
    if (known == null || Math.abs(nowMillis - tracked.orderedAtMillis) >= ORDER_MILLIS) {
      tracked.orderedAtMillis = nowMillis;
      devices.remove(frame.getDeviceId());
      devices.put(frame.getDeviceId(), tracked);
    }
    return tracked;
  }

  private boolean endIdlest(Tracked but, long nowMillis) {
    Iterator<Map.Entry<String, Tracked>> all = devices.entrySet().iterator();
    Map.Entry<String, Tracked> idlest = all.hasNext() ? all.next() : null;
    if (idlest == null
        || idlest.getValue().equals(but)
        || nowMillis - idlest.getValue().activeAtMillis < YIELDS_AFTER.toMillis()) {
      return false;
    }
    end(idlest.getKey(), idlest.getValue(), nowMillis);
    all.remove();
    return true;
  }

  private @Nullable DeviceSession restore(String deviceId, Tracked tracked) {
    Optional<Snapshots.Stored> stored = snapshots.before(deviceId, tracked.offset);
    if (stored.isEmpty()) {
      snapshots.delete(deviceId);
      return null;
    }
    try {
      tracked.slot = stored.get().slot();
      return DeviceSession.restore(stored.get().snapshot(), recipes, metrics);
    } catch (RuntimeException e) {
      LOG.warnf("The session of %s starts afresh: %s", deviceId, e);
      return null;
    }
  }

  /** Reports the devices that have news, and forgets those that have ended. */
  void sweep(long nowMillis) {
    for (Iterator<Map.Entry<String, Tracked>> all = devices.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<String, Tracked> device = all.next();
      Tracked tracked = device.getValue();
      DeviceSession session = tracked.session;
      if (nowMillis - tracked.activeAtMillis > shared.sessionTimeout().toMillis()) {
        end(device.getKey(), tracked, nowMillis);
        all.remove();
      } else if (tracked.unreported && session != null) {
        tracked.unreported = false;
        guard(() -> report(session.status(), nowMillis));
      }
    }
  }

  private void end(String deviceId, Tracked tracked, long nowMillis) {
    guard(
        () -> {
          DeviceStatus status =
              tracked.session != null
                  ? tracked.session.status()
                  : snapshots
                      .before(deviceId, Long.MAX_VALUE)
                      .map(stored -> stored.snapshot().getStatus())
                      .orElse(null);
          if (status != null) {
            status.setStreaming(false);
            report(status, nowMillis);
          }
        });
    snapshots.delete(deviceId);
    capacity.change(tracked.bytes, 0);
  }

  private void report(DeviceStatus status, long timestamp) {
    output.accept(
        new Record<>(
            status.getDeviceId().getBytes(UTF_8), Codec.DEVICE_STATUS.encode(status), timestamp),
        Topic.DEVICE_STATUS.shortName());
  }

  /** Writes the sessions that have changed. */
  void save() {
    devices.forEach(
        (deviceId, tracked) -> {
          DeviceSession session = tracked.session;
          if (tracked.unsaved && session != null) {
            tracked.unsaved = false;
            guard(
                () ->
                    tracked.slot =
                        snapshots.save(deviceId, tracked.slot, session.snapshot(tracked.offset)));
          }
        });
  }

  /**
   * Keeps one device's failure from the others. A failure of Kafka's must fail the commit, so it
   * passes.
   */
  private void guard(Runnable work) {
    try {
      work.run();
    } catch (KafkaException failure) {
      throw failure;
    } catch (Throwable failure) {
      shared.supervisor().failed(FrameProcessor.LOOP, failure);
    }
  }

  void close() {
    devices.values().forEach(tracked -> capacity.change(tracked.bytes, 0));
    devices.clear();
  }
}
