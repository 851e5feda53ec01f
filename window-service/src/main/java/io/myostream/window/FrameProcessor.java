package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.kafka.QueuedAt;
import io.myostream.schemas.Allowance;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Runs the sessions of one partition's devices. They live on the heap, and those that have changed
 * are written to the state store before each commit.
 */
final class FrameProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = Logger.getLogger(FrameProcessor.class);
  private static final String WINDOWS = Topic.WINDOWS.shortName();
  private static final Duration STATUS_INTERVAL = Duration.ofSeconds(1);

  /** When the replica is full, a session that has been silent for this long gives up its place. */
  private static final Duration YIELDS_AFTER = Duration.ofSeconds(2);

  /** A device's session, and what is still owed to the store and the status topic. */
  private static final class Tracked {
    final Allowance frames = new Allowance(Frames.MAX_PER_SECOND, Frames.MAX_BURST);
    @Nullable DeviceSession session;
    long activeAtMillis;
    long offset;
    long bytes;
    int slot = -1;
    boolean unsaved;
    boolean unreported;

    Tracked(long nowMillis) {
      activeAtMillis = nowMillis;
    }
  }

  private final String sourceTopic;
  private final Function<byte[], EmgFrame> decoder;
  private final Function<String, Optional<Deployment>> deployments;
  private final Duration sessionTimeout;
  private final Capacity capacity;
  private final WindowMetrics metrics;
  private final CompiledRecipes recipes = new CompiledRecipes();

  /** The device that has been silent for longest comes first. */
  private final Map<String, Tracked> devices = new LinkedHashMap<>(16, 0.75f, true);

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private Snapshots snapshots;

  FrameProcessor(
      String sourceTopic,
      Function<byte[], EmgFrame> decoder,
      Function<String, Optional<Deployment>> deployments,
      Duration sessionTimeout,
      Capacity capacity,
      WindowMetrics metrics) {
    this.decoder = decoder;
    this.sourceTopic = sourceTopic;
    this.deployments = deployments;
    this.sessionTimeout = sessionTimeout;
    this.capacity = capacity;
    this.metrics = metrics;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> newContext) {
    context = newContext;
    snapshots = new Snapshots(context.getStateStore(WindowTopology.SESSIONS));
    // Which snapshot applies is known only at the device's next frame.
    snapshots
        .devices()
        .forEach(deviceId -> devices.put(deviceId, new Tracked(System.currentTimeMillis())));
    context.<BeforeCommit>getStateStore(BeforeCommit.NAME).run(this::save);
    context.schedule(STATUS_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::sweep);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    EmgFrame frame;
    Signal samples;
    Tracked tracked;
    try {
      frame = decoder.apply(record.value());
      samples = new Signal(Frames.values(frame));
      if (!Arrays.equals(record.key(), frame.getDeviceId().getBytes(UTF_8))) {
        throw new Refusal(
            Refusal.Reason.KEY_MISMATCH,
            "the record's key must be its deviceId, " + frame.getDeviceId());
      }
      tracked = admit(frame, record.timestamp());
    } catch (Refusal refusal) {
      DeadLetters.count(metrics.registry(), refusal);
      context.forward(
          new Record<>(
              DeadLetters.key(record.key()),
              DeadLetters.value(record.value()),
              record.timestamp(),
              DeadLetters.headers(refusal, sourceTopic)),
          Topic.DEAD_LETTERS.shortName());
      return;
    }
    metrics.frames().increment();
    accept(tracked, frame, samples, record);
    metrics
        .stage()
        .record(Math.max(0, Micros.now() - 1000 * record.timestamp()), TimeUnit.MICROSECONDS);
  }

  private Tracked admit(EmgFrame frame, long timestamp) {
    Tracked known = devices.get(frame.getDeviceId());
    Tracked tracked = known != null ? known : new Tracked(context.currentSystemTimeMs());
    if (!tracked.frames.take(timestamp)) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT,
          "a device may send "
              + Frames.MAX_PER_SECOND
              + " frames a second; put more samples in each");
    }
    long bytes = Capacity.bytesFor(frame.getChannels(), frame.getSampleRateHz());
    while (bytes != tracked.bytes && !capacity.tryChange(tracked.bytes, bytes)) {
      if (!endIdlest(tracked)) {
        throw new Refusal(
            Refusal.Reason.OVER_LIMIT,
            "window-service has no room for another live session of this size; add replicas or"
                + " memory");
      }
    }
    tracked.bytes = bytes;
    if (known == null) {
      devices.put(frame.getDeviceId(), tracked);
    }
    return tracked;
  }

  private boolean endIdlest(Tracked but) {
    long now = context.currentSystemTimeMs();
    Iterator<Map.Entry<String, Tracked>> all = devices.entrySet().iterator();
    Map.Entry<String, Tracked> idlest = all.hasNext() ? all.next() : null;
    if (idlest == null
        || idlest.getValue().equals(but)
        || now - idlest.getValue().activeAtMillis < YIELDS_AFTER.toMillis()) {
      return false;
    }
    end(idlest.getKey(), idlest.getValue(), now);
    all.remove();
    return true;
  }

  private void accept(
      Tracked tracked, EmgFrame frame, Signal samples, Record<byte[], byte[]> record) {
    byte[] key = record.key();
    long timestamp = record.timestamp();
    tracked.offset = context.recordMetadata().map(RecordMetadata::offset).orElse(0L);
    DeviceSession last =
        tracked.session != null
            ? tracked.session
            : restore(frame.getDeviceId(), tracked, tracked.offset);
    tracked.session = last;
    if (last != null && last.replaced(frame.getSessionId())) {
      metrics.ofEndedSession().increment(samples.length());
      return;
    }
    DeviceSession session =
        last != null && last.is(frame.getSessionId())
            ? last
            : DeviceSession.begin(frame, last, recipes, metrics);
    tracked.session = session;
    session.comesOn(context.taskId().partition());
    boolean fresh =
        session.accept(
            frame,
            samples,
            timestamp * 1000,
            1000 * QueuedAt.waitedMillis(record.headers(), timestamp),
            deployments.apply(frame.getDeviceId()).orElse(null),
            window -> {
              metrics.windows().increment();
              if (window.getFaulty()) {
                metrics.faulty().increment();
              }
              context.forward(new Record<>(key, Codec.WINDOW.encode(window), timestamp), WINDOWS);
            });
    if (fresh) {
      tracked.activeAtMillis = context.currentSystemTimeMs();
    }
    tracked.unsaved = true;
    tracked.unreported = session.equals(last);
    if (!tracked.unreported) {
      report(session.status(), timestamp);
    }
  }

  private @Nullable DeviceSession restore(String deviceId, Tracked tracked, long offset) {
    Optional<Snapshots.Stored> stored = snapshots.before(deviceId, offset);
    if (stored.isEmpty()) {
      snapshots.delete(deviceId);
      return null;
    }
    try {
      tracked.slot = stored.get().slot();
      return DeviceSession.restore(stored.get().snapshot(), recipes, metrics);
    } catch (IllegalArgumentException e) {
      LOG.warnf("The session of %s starts afresh: %s", deviceId, e.getMessage());
      return null;
    }
  }

  /** Reports the devices that have news, and forgets those that have ended. */
  private void sweep(long nowMillis) {
    for (Iterator<Map.Entry<String, Tracked>> all = devices.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<String, Tracked> device = all.next();
      Tracked tracked = device.getValue();
      if (nowMillis - tracked.activeAtMillis > sessionTimeout.toMillis()) {
        end(device.getKey(), tracked, nowMillis);
        all.remove();
      } else if (tracked.unreported && tracked.session != null) {
        report(tracked.session.status(), nowMillis);
        tracked.unreported = false;
      }
    }
  }

  private void end(String deviceId, Tracked tracked, long nowMillis) {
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
    snapshots.delete(deviceId);
    capacity.change(tracked.bytes, 0);
  }

  private void report(DeviceStatus status, long timestamp) {
    context.forward(
        new Record<>(
            status.getDeviceId().getBytes(UTF_8), Codec.DEVICE_STATUS.encode(status), timestamp),
        Topic.DEVICE_STATUS.shortName());
  }

  private void save() {
    devices.forEach(
        (deviceId, tracked) -> {
          if (tracked.unsaved && tracked.session != null) {
            tracked.slot =
                snapshots.save(deviceId, tracked.slot, tracked.session.snapshot(tracked.offset));
            tracked.unsaved = false;
          }
        });
  }

  @Override
  public void close() {
    devices.values().forEach(tracked -> capacity.change(tracked.bytes, 0));
    devices.clear();
  }
}
