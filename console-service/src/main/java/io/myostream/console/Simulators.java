package io.myostream.console;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Publisher;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * This replica's simulated devices. A thread sends their frames for as long as there are any, and
 * does so without the lock, so that no request waits for Kafka.
 */
@Singleton
final class Simulators implements AutoCloseable {
  static final String NAME = "simulators";
  static final int MAX_SIMULATORS = 8;

  private static final double RATE_HZ = 1000;
  private static final int FRAME_SAMPLES = 20;
  private static final long IDLE_MICROS = TimeUnit.MINUTES.toMicros(30);
  private static final Duration INTERVAL = Duration.ofMillis(5);

  private final Supervisor supervisor;
  private final Consumer<EmgFrame> frames;
  private final LongSupplier clockMicros;
  private final Map<String, Running> running = new TreeMap<>();
  private @Nullable BackgroundTasks sender;

  @Inject
  Simulators(Supervisor supervisor, Cluster cluster, Publisher publisher) {
    this(
        supervisor,
        frame ->
            publisher.send(
                new ProducerRecord<>(
                    cluster.name(Topic.FRAMES), frame.getDeviceId(), Codec.FRAME.encode(frame)),
                // One that is lost shows as a gap, as it would for a real device.
                (stored, failure) -> {
                  if (failure != null) {
                    supervisor.failed(NAME, failure);
                  }
                }),
        Micros::now);
  }

  Simulators(Supervisor supervisor, Consumer<EmgFrame> frames, LongSupplier clockMicros) {
    this.supervisor = supervisor;
    this.frames = frames;
    this.clockMicros = clockMicros;
  }

  private static final class Running {
    final String sessionId = UUID.randomUUID().toString();
    final long startedMicros;
    final SimulatedArm arm;
    String gesture = SimulatedArm.GESTURES.get(0);
    long orderedMicros;
    long sent;

    Running(int wearer, int channels, long nowMicros) {
      startedMicros = nowMicros;
      orderedMicros = nowMicros;
      arm = new SimulatedArm(wearer, nowMicros, channels, RATE_HZ);
    }

    long dueMicros() {
      return startedMicros + (long) (1e6 * (double) (sent + FRAME_SAMPLES) / RATE_HZ);
    }

    EmgFrame nextFrame(String deviceId) {
      Signal samples = arm.next(FRAME_SAMPLES);
      EmgFrame frame =
          new EmgFrame(
              deviceId,
              sessionId,
              sent,
              RATE_HZ,
              samples.channels(),
              SampleEncoding.FLOAT32,
              ByteBuffer.wrap(samples.toBytes()),
              1.0,
              SimulatedArm.UNIT,
              dueMicros());
      sent += FRAME_SAMPLES;
      return frame;
    }
  }

  /** The gesture that each device is making, by its id. */
  synchronized SortedMap<String, String> gestures() {
    SortedMap<String, String> gestures = new TreeMap<>();
    running.forEach((deviceId, one) -> gestures.put(deviceId, one.gesture));
    return gestures;
  }

  /** Starts a device at rest, and returns its id. */
  synchronized String start(int channels) {
    int wearer =
        IntStream.rangeClosed(1, MAX_SIMULATORS)
            .filter(n -> !running.containsKey(nameOf(n)))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there are " + MAX_SIMULATORS + " simulated devices already; stop one"));
    running.put(nameOf(wearer), new Running(wearer, channels, clockMicros.getAsLong()));
    if (sender == null) {
      sender = supervisor.tasks(NAME);
      sender.every(
          INTERVAL,
          () -> dueFrames().forEach(frame -> supervisor.guard(NAME, () -> frames.accept(frame))));
    }
    return nameOf(wearer);
  }

  /** The caller cannot choose the name, so that it never drives a real device's robot. */
  private static String nameOf(int wearer) {
    return "simulated-arm-" + wearer;
  }

  /**
   * Moves a device's band, and then follows the target or begins the gesture. With neither, it
   * begins its gesture anew. Returns what it is doing.
   */
  synchronized String order(String deviceId, SimulatorsResource.Order order) {
    Running one = find(deviceId);
    if (!(Math.abs(order.rotateDegrees()) <= 360)) {
      throw new IllegalArgumentException("rotateDegrees must be -360 to 360");
    }
    String next = one.gesture;
    if (Stream.of(order.gesture(), order.axes(), order.prompt()).filter(Objects::nonNull).count()
        > 1) {
      throw new IllegalArgumentException("give either a gesture or axes, or a prompt");
    }
    if (order.habits() != null) {
      one.arm.setHabits(order.habits());
    }
    if (order.prompt() != null) {
      next = order.prompt().showTo(one.arm);
    } else if (order.axes() != null) {
      one.arm.follow(order.axes());
      next = SimulatedArm.TRACKING;
    } else if (order.gesture() != null || !next.equals(SimulatedArm.TRACKING)) {
      next = requireNonNullElse(order.gesture(), next);
      one.arm.begin(next);
    }
    one.arm.rotate(order.rotateDegrees());
    if (order.mirror()) {
      one.arm.mirror();
    }
    if (order.reseat()) {
      one.arm.reseat();
    }
    // A brief gesture is over at once, so a later turn of the band must not make it again.
    one.gesture = SimulatedArm.BRIEF_GESTURES.contains(next) ? SimulatedArm.GESTURES.get(0) : next;
    one.orderedMicros = clockMicros.getAsLong();
    return next;
  }

  synchronized void stop(String deviceId) {
    running.remove(deviceId, find(deviceId));
  }

  private Running find(String deviceId) {
    return Optional.ofNullable(running.get(deviceId))
        .orElseThrow(
            () -> new NotFoundException("there is no simulated device '" + deviceId + "'"));
  }

  private synchronized List<EmgFrame> dueFrames() {
    long now = clockMicros.getAsLong();
    running.values().removeIf(one -> now - one.orderedMicros > IDLE_MICROS);
    if (running.isEmpty()) {
      close();
    }
    List<EmgFrame> due = new ArrayList<>();
    running.forEach(
        (deviceId, one) -> {
          if (one.dueMicros() <= now) {
            due.add(one.nextFrame(deviceId));
          }
        });
    return due;
  }

  @PreDestroy
  @Override
  public synchronized void close() {
    if (sender != null) {
      sender.close();
      sender = null;
    }
  }
}
