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
import io.myostream.standalone.EmbeddedBroker;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twenty devices stream through separate processes, while each of those is killed in turn. */
@Tag("thorough")
class FaultIT {
  private static final int DEVICES = 20;
  private static final int RATE = 200;
  private static final int FRAME = 20;
  private static final List<Signal> SIGNALS =
      IntStream.range(0, DEVICES).mapToObj(FaultIT::signal).toList();

  private final Map<String, Service> services = new ConcurrentHashMap<>();
  private final Map<String, Double> recoverySeconds = new LinkedHashMap<>();
  private final Map<String, Long> freshAtMicros = new ConcurrentHashMap<>();
  private final List<Gesture> gestures = Collections.synchronizedList(new ArrayList<>());
  private final AtomicInteger pushedBack = new AtomicInteger();
  private volatile boolean streaming = true;
  private volatile boolean reading = true;
  private Program broker;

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

  private static byte[] frame(String name, int device, int number, long capturedAtMicros) {
    int from = number * FRAME % SIGNALS.get(device).length();
    return Armband.frame(
        name + device,
        "main",
        (long) number * FRAME,
        SIGNALS.get(device).slice(from, from + FRAME),
        RATE,
        capturedAtMicros);
  }

  /** Sends frames of every device as one batch, and says whether all were acknowledged. */
  private boolean send(String name, int from, int to, long startMicros) {
    ByteBuffer batch = ByteBuffer.allocate(1 << 20);
    for (int number = from; number < to; number++) {
      for (int device = 0; device < DEVICES; device++) {
        byte[] frame =
            frame(
                name,
                device,
                number,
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

  /** As a gateway would: it keeps what has not been acknowledged. Returns the frames that were. */
  private int stream() {
    long start = Micros.now();
    int stored = 0;
    for (boolean behind = false; streaming || behind; ) {
      int due = (int) Math.min(stored + 50, (Micros.now() - start) * RATE / FRAME / 1_000_000);
      if (due > stored && send("arm-", stored, due, start)) {
        stored = due;
        behind = false;
      } else {
        behind = due > stored;
        LockSupport.parkNanos(behind ? 200_000_000 : 5_000_000);
      }
    }
    return stored;
  }

  private void read(String address) {
    try (KafkaConsumer<String, byte[]> robot =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", address, "auto.offset.reset", "earliest"),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      robot.assign(
          robot.partitionsFor("emg.gestures").stream()
              .map(one -> new TopicPartition(one.topic(), one.partition()))
              .toList());
      while (reading) {
        for (ConsumerRecord<String, byte[]> record : robot.poll(Duration.ofMillis(100))) {
          Gesture gesture = Codec.GESTURE.decode(record.value());
          gestures.add(gesture);
          if (gesture.getState() == GestureState.OK
              || gesture.getState() == GestureState.UNCERTAIN) {
            freshAtMicros.put(record.key(), gesture.getCapturedAtMicros());
          }
        }
      }
    }
  }

  /**
   * Notes how long after its start every device again has a timely decision, on signal from after
   * it.
   */
  private void disturb(String what, Runnable fault) {
    long started = Micros.now();
    fault.run();
    long after = Micros.now();
    await(what)
        .atMost(Duration.ofMinutes(2))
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
                                "PUT", "deployments/" + name + device, Map.of("modelId", model))));
  }

  private void disturbEverything(Map<String, String> settings, Supplier<Program> newBroker) {
    for (String name : List.of("ingest", "window", "inference")) {
      disturb(
          name + "-service killed and restarted",
          () -> services.put(name, services.get(name).crash()));
    }
    disturb(
        "the broker killed and restarted",
        () -> {
          broker.kill();
          broker = newBroker.get();
        });
    Stream.of("training", "console").forEach(name -> services.get(name).program().kill());
    disturb("training-service and console-service killed", () -> {});
    Stream.of("window", "inference")
        .map(name -> Service.start(name, settings))
        .toList()
        .forEach(added -> services.put(added.name() + "-2", added.ready()));
    Stream.of("window-2", "inference-2")
        .map(services::get)
        .forEach(
            added ->
                added
                    .program()
                    .awaitThat(
                        () ->
                            Pattern.compile(
                                    "myostream_(window_windows|inference_changes)_total [1-9]")
                                .matcher(added.http().get("/q/metrics").body())
                                .find()));
    disturb("a window-service replica stopped", () -> services.remove("window").close());
    disturb(
        "an inference-service replica killed", () -> services.remove("inference").program().kill());
  }

  @Test
  void everyAcknowledgedFrameIsAccountedFor(@TempDir Path folder) throws Exception {
    int port = EmbeddedBroker.freePort();
    Supplier<Program> newBroker = () -> Program.java(BrokerProcess.class, folder, port);
    Map<String, String> settings =
        Map.of("KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + port, "MYOSTREAM_INGEST_PATIENCE", "1s");
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    ExecutorService threads = Executors.newCachedThreadPool();
    broker = newBroker.get();
    try {
      Stream.of("ingest", "window", "inference", "training", "console")
          .forEach(name -> services.put(name, Service.start(name, settings)));
      services.values().forEach(Service::ready);
      deploy();
      threads.execute(() -> read("127.0.0.1:" + port));
      Future<Integer> stored = threads.submit(this::stream);
      disturb("the start", () -> {});
      disturbEverything(settings, newBroker);
      streaming = false;
      int frames = stored.get();
      for (int from = 0; from < frames; from += 50) {
        int first = from;
        await()
            .pollDelay(Duration.ZERO)
            .atMost(Duration.ofMinutes(1))
            .until(() -> send("twin-", first, Math.min(frames, first + 50), 0));
      }

      int windows = DEVICES * new Segmentation(40, 8).count(frames * FRAME);
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () ->
                  assertThat(List.of(decided("twin-").size(), decided("arm-").size()))
                      .containsOnly(windows));
      assertThat(decided("arm-").equals(decided("twin-")))
          .as("the same top gestures as an undisturbed run")
          .isTrue();
      List<Gesture> disturbed =
          List.copyOf(gestures).stream().filter(g -> g.getDeviceId().startsWith("arm-")).toList();
      // Beyond the limit of 500 ms, this allows for the quickest frame's own way to the broker.
      // In a device's first seconds, no frame has been quick yet.
      assertThat(
              disturbed.stream()
                  .filter(
                      g ->
                          g.getEndSample() > 2 * RATE
                              && g.getState() == GestureState.OK
                              && g.getDecidedAtMicros() - g.getCapturedAtMicros() > 600_000))
          .isEmpty();
      assertThat(disturbed.stream().map(Gesture::getState).distinct())
          .contains(GestureState.OK, GestureState.STALE, GestureState.LOST);
      assertThat(pushedBack).hasPositiveValue();
    } finally {
      System.out.println("Seconds until every device had recovered: " + recoverySeconds);
      streaming = false;
      reading = false;
      threads.shutdownNow();
      services.values().forEach(service -> service.program().kill());
      broker.kill();
    }
  }
}
