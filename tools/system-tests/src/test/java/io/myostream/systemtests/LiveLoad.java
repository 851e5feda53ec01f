package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.signal.Segmentation;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Twenty simulated devices that stream through separate services, with a robot that reads their
 * gestures, while a test disturbs the system.
 */
final class LiveLoad implements AutoCloseable {
  private static final int DEVICES = 20;
  private static final int RATE = 200;
  private static final int FRAME = 20;
  private static final int FRAMES_PER_BATCH = 50;
  private static final long QUICK_MICROS = 50_000;
  private static final List<Signal> SIGNALS =
      IntStream.range(0, DEVICES).mapToObj(LiveLoad::signal).toList();

  final Map<String, Service> services = new ConcurrentHashMap<>();

  private final Map<String, String> settings;
  private final Map<String, Double> recoverySeconds = new LinkedHashMap<>();
  private final Map<String, Long> freshAtMicros = new ConcurrentHashMap<>();
  private final List<Gesture> gestures = Collections.synchronizedList(new ArrayList<>());
  private final AtomicInteger pushedBack = new AtomicInteger();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean streaming;
  private volatile boolean reading = true;
  private Future<Integer> stored;

  /**
   * By when each device had sent a quick frame in this session, which gives the offset of its
   * clock.
   */
  private final Map<String, Long> clockKnownAtMicros = new ConcurrentHashMap<>();

  LiveLoad(String brokers, Map<String, String> more) {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    settings = new HashMap<>(more);
    settings.putAll(Map.of("KAFKA_BOOTSTRAP_SERVERS", brokers, "MYOSTREAM_INGEST_PATIENCE", "1s"));
  }

  /** Starts the services of the live path, training-service and these, and then the devices. */
  void start(String... others) {
    Stream.concat(Stream.of("ingest", "window", "inference", "training"), Stream.of(others))
        .forEach(name -> services.put(name, launch(name)));
    services.values().forEach(Service::ready);
    deploy();
    threads.execute(this::read);
    stream("main", true);
    disturb("the start", () -> {});
  }

  Service launch(String name) {
    return Service.start(name, settings);
  }

  private static Signal signal(int device) {
    SimulatedArm arm = new SimulatedArm(1, device, 8, RATE);
    return Signal.join(
        IntStream.range(0, 30)
            .mapToObj(
                turn -> {
                  arm.begin(
                      SimulatedArm.GESTURES.get((turn + device) % SimulatedArm.GESTURES.size()));
                  return arm.next(RATE);
                })
            .toList());
  }

  /** A fit starts anew after a crash, and may then rightly change a top gesture, so it is off. */
  private void deploy() {
    Http training = services.get("training").http();
    Recording recording = new SimulatedDataset(1, 8, RATE).load("simulated-1").get(0);
    byte[] onnx =
        Experiment.run(
                Split.DEFAULT.lastFold(List.of(recording)),
                TrainingOptions.of("lda", Map.of()),
                new WindowCache(),
                Progress.NONE)
            .onnx();
    String model = training.ok("POST", "models?subject=simulated-1", onnx).path("id").asText();
    IntStream.range(0, DEVICES)
        .forEach(
            device ->
                Stream.of("arm-", "twin-")
                    .forEach(
                        name ->
                            training.ok(
                                "PUT",
                                "deployments/" + name + device,
                                Map.of("modelId", model, "control", Map.of("self-fit", "off")))));
  }

  /** Sends frames of every device as one batch, and says whether all were acknowledged. */
  private boolean send(String name, String session, int from, int to, long startMicros) {
    ByteBuffer batch = ByteBuffer.allocate(1 << 20);
    for (int number = from; number < to; number++) {
      for (int device = 0; device < DEVICES; device++) {
        int first = number * FRAME % SIGNALS.get(device).length();
        byte[] frame =
            Armband.frame(
                name + device,
                session,
                (long) number * FRAME,
                SIGNALS.get(device).slice(first, first + FRAME),
                RATE,
                startMicros == 0 ? 0 : startMicros + 1_000_000L * (number + 1) * FRAME / RATE);
        batch.putInt(frame.length).put(frame);
      }
    }
    try {
      Http.Answer answer =
          services
              .get("ingest")
              .http()
              .send("POST", "frames/batch", Arrays.copyOf(batch.array(), batch.position()));
      assertThat(answer.status()).isIn(200, 503);
      if (answer.status() == 503) {
        assertThat(answer.headers().firstValue("Retry-After")).isPresent();
        pushedBack.incrementAndGet();
      }
      return answer.status() == 200;
    } catch (IllegalStateException e) {
      return false;
    }
  }

  /**
   * Starts a gateway. It keeps the frames that were not acknowledged, or only the last five seconds
   * of them.
   */
  void stream(String session, boolean keepsAll) {
    streaming = true;
    stored =
        threads.submit(
            () -> {
              long start = Micros.now();
              int next = 0;
              for (boolean behind = false; streaming || behind; ) {
                int captured = (int) ((Micros.now() - start) * RATE / FRAME / 1_000_000);
                next = keepsAll ? next : Math.max(next, captured - FRAMES_PER_BATCH);
                int due = Math.min(next + FRAMES_PER_BATCH, captured);
                if (due > next && send("arm-", session, next, due, start)) {
                  next = due;
                  behind = false;
                } else {
                  behind = due > next && reading;
                  LockSupport.parkNanos(behind ? 200_000_000 : 5_000_000);
                }
              }
              return next;
            });
    await("a quick frame of each device")
        .until(
            () ->
                clockKnownAtMicros.keySet().stream().filter(key -> key.startsWith(session)).count()
                    == DEVICES);
  }

  private void read() {
    try (KafkaConsumer<String, byte[]> robot =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                settings.get("KAFKA_BOOTSTRAP_SERVERS"),
                "auto.offset.reset",
                "earliest",
                "request.timeout.ms",
                5000,
                "socket.connection.setup.timeout.ms",
                2000,
                "metadata.max.age.ms",
                1000),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      for (long lookedAt = 0; reading; ) {
        if (Micros.now() - lookedAt > 1_000_000) {
          lookedAt = Micros.now();
          assignAll(robot);
        }
        for (ConsumerRecord<String, byte[]> record : robot.poll(Duration.ofMillis(100))) {
          Gesture gesture = Codec.GESTURE.decode(record.value());
          gestures.add(gesture);
          if (gesture.getReceivedAtMicros() - gesture.getCapturedAtMicros() < QUICK_MICROS) {
            clockKnownAtMicros.putIfAbsent(
                gesture.getSessionId() + gesture.getDeviceId(), gesture.getCapturedAtMicros());
          }
          if (gesture.getState() == GestureState.OK
              || gesture.getState() == GestureState.UNCERTAIN) {
            freshAtMicros.put(record.key(), gesture.getCapturedAtMicros());
          }
        }
      }
    }
  }

  private static void assignAll(KafkaConsumer<String, byte[]> robot) {
    try {
      List<TopicPartition> all =
          robot.partitionsFor("emg.gestures", Duration.ofSeconds(1)).stream()
              .map(one -> new TopicPartition(one.topic(), one.partition()))
              .toList();
      if (all.size() > robot.assignment().size()) {
        robot.assign(all);
      }
    } catch (org.apache.kafka.common.errors.TimeoutException away) {
      LockSupport.parkNanos(100_000_000);
    }
  }

  /**
   * Notes how long after its start every device again has a timely decision, on signal from after
   * it.
   */
  void disturb(String what, Runnable fault) {
    long started = Micros.now();
    fault.run();
    long after = Micros.now();
    await(what)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> freshAtMicros.values().stream().filter(at -> at > after).count() == DEVICES);
    recoverySeconds.put(what, Math.round((Micros.now() - started) / 1e5) / 10.0);
  }

  private Set<String> decided(String name) {
    return List.copyOf(gestures).stream()
        .filter(g -> g.getDeviceId().startsWith(name) && g.getState() != GestureState.LOST)
        .map(
            g ->
                g.getDeviceId().substring(name.length())
                    + " "
                    + g.getSessionId()
                    + " "
                    + g.getEndSample()
                    + " "
                    + g.getTopGesture())
        .collect(Collectors.toSet());
  }

  /**
   * Stops the gateway, sends the same frames under other names, and requires the same top gestures.
   */
  void assertSameAsUndisturbed() throws Exception {
    streaming = false;
    int frames = stored.get();
    for (int from = 0; from < frames; from += FRAMES_PER_BATCH) {
      int first = from;
      await()
          .until(() -> send("twin-", "main", first, Math.min(frames, first + FRAMES_PER_BATCH), 0));
    }
    int windows = DEVICES * new Segmentation(40, 8).count(frames * FRAME);
    await()
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(List.of(decided("twin-").size(), decided("arm-").size()))
                    .containsOnly(windows));
    assertThat(decided("arm-").equals(decided("twin-")))
        .as("the same top gestures as an undisturbed run")
        .isTrue();
    assertNoOldSignalMoved();
    assertThat(disturbed().map(Gesture::getState).distinct())
        .contains(GestureState.OK, GestureState.STALE, GestureState.LOST);
    assertThat(pushedBack).hasPositiveValue();
  }

  void assertNoOldSignalMoved() {
    // Beyond the limit of 500 ms, this allows for the quickest frame's own way to the broker.
    // Until one frame has been quick, a backlog cannot be told from a slow clock.
    assertThat(
            disturbed()
                .filter(
                    g ->
                        g.getCapturedAtMicros()
                                >= clockKnownAtMicros.get(g.getSessionId() + g.getDeviceId())
                            && g.getState() == GestureState.OK
                            && g.getDecidedAtMicros() - g.getCapturedAtMicros() > 600_000))
        .isEmpty();
  }

  private Stream<Gesture> disturbed() {
    return List.copyOf(gestures).stream().filter(g -> g.getDeviceId().startsWith("arm-"));
  }

  @Override
  public void close() {
    System.out.println("Seconds until every device had recovered: " + recoverySeconds);
    streaming = false;
    reading = false;
    threads.shutdownNow();
    services.values().forEach(service -> service.program().kill());
  }
}
