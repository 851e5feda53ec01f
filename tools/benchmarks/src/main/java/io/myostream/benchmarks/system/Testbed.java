package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.baseline.BaselineProcess;
import io.myostream.benchmarks.load.GestureCheck;
import io.myostream.benchmarks.load.Load;
import io.myostream.benchmarks.load.Route;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Micros;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * One broker, and a process each for our services, the relay and the DSL build. Only one of them
 * has a load at a time.
 */
final class Testbed implements AutoCloseable {
  /** Compiling has settled once it takes less than this share of the processor time. */
  private static final double SETTLED = 0.05;

  private static final int MAX_WARM_UP_TURNS = 16;
  private static final double WARM_UP_SECONDS = 5;

  /** For the services to read new deployments. */
  private static final Duration DEPLOY_PAUSE = Duration.ofMillis(300);

  private final Launcher launcher;
  private final Consumer<String> notes;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Map<Workload, byte[]> gestures = new HashMap<>();
  private final SystemUnderTest broker;
  private final SystemUnderTest services;
  private final BaselineProcess relays;

  Testbed(Launcher launcher, Consumer<String> notes) throws IOException {
    this.launcher = launcher;
    this.notes = notes;
    broker = launcher.broker();
    closers.push(broker::close);
    try {
      services = launcher.services(broker);
      closers.push(services::close);
      relays = baselineProcess();
    } catch (IOException | RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  private BaselineProcess baselineProcess() throws IOException {
    BaselineProcess process = new BaselineProcess(launcher.java(), broker.kafka(), broker.folder());
    closers.push(process::close);
    return process;
  }

  /** Our pipeline, with one model for all devices. It takes real records from the first. */
  Contender ours(Workload workload) {
    String modelId = services.publish(workload.onnx(), "simulated");
    int[] deployed = {0};
    IntConsumer deploy =
        devices -> {
          if (devices > deployed[0]) {
            services.deploy(workload, deployed[0], devices, device -> modelId);
            deployed[0] = devices;
            LockSupport.parkNanos(DEPLOY_PAUSE.toNanos());
          }
        };
    deploy.accept(1);
    Route route = services.route();
    Load load = new Load(route, workload);
    load.run(new Load.Plan(1, 0, 0, 1));
    try (KafkaConsumer<String, byte[]> windowTopic = route.tail(route.windows());
        KafkaConsumer<String, byte[]> gestureTopic = route.tail(route.gestures())) {
      load.run(new Load.Plan(1, 0, 0, Workload.FRAME_MICROS / 1e6));
      byte[] gesture = first(gestureTopic);
      gestures.put(workload, gesture);
      Gesture decoded = Codec.GESTURE.decode(gesture);
      byte[] frame =
          Codec.FRAME.encode(
              workload.frame(decoded.getDeviceId(), decoded.getSessionId(), 0, Micros.now()));
      return kept(
          new Contender(
              "myostream",
              workload,
              new RecordBytes(frame.length, first(windowTopic).length, gesture.length),
              load,
              broker.probe(),
              services.probe(),
              deploy));
    }
  }

  private static byte[] first(KafkaConsumer<String, byte[]> consumer) {
    ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofSeconds(30));
    if (records.isEmpty()) {
      throw new IllegalStateException("the system gave no gesture for a frame");
    }
    return records.iterator().next().value();
  }

  /** The relay with the record sizes of ours. */
  Contender relayFor(Contender ours) {
    Route route =
        relays.relay(
            "relay-" + ours.workload.device(0),
            ours.bytes.window(),
            Objects.requireNonNull(gestures.get(ours.workload)));
    return kept(
        new Contender(
            "relay",
            ours.workload,
            ours.bytes,
            new Load(route, ours.workload, route.sender(), GestureCheck.NONE),
            broker.probe(),
            relays.probe(),
            devices -> {}));
  }

  /** The DSL build with the model of ours. */
  Contender dslFor(Contender ours) throws IOException {
    BaselineProcess process = baselineProcess();
    Route route = process.dsl("dsl", ours.workload.onnx());
    return kept(
        new Contender(
            "dsl",
            ours.workload,
            ours.bytes,
            new Load(route, ours.workload),
            broker.probe(),
            process.probe(),
            devices -> {}));
  }

  private Contender kept(Contender contender) {
    closers.push(contender::close);
    return contender;
  }

  /**
   * Loads them in turn, each until it keeps up and compiling has settled in its process and the
   * broker's.
   */
  void warmUp(List<Contender> contenders, int devices) {
    List<Contender> cold = new ArrayList<>(contenders);
    for (int turn = 0; turn < MAX_WARM_UP_TURNS && !cold.isEmpty(); turn++) {
      // Interpreted code cannot hold the whole load.
      int now = Math.max(1, devices >> Math.max(0, 2 - turn));
      cold.removeIf(contender -> isWarm(contender, now) && now == devices);
    }
    cold.forEach(
        contender ->
            notes.accept(
                "Warning: " + contender + " has not settled, so its figures may be too poor"));
  }

  private boolean isWarm(Contender contender, int devices) {
    Contender.Run run = contender.hold(devices, WARM_UP_SECONDS);
    double compiling =
        run.total().compilingMicros() / Math.max(Double.MIN_NORMAL, run.total().cpuMicros());
    notes.accept(
        "Warming up "
            + contender
            + ", "
            + devices
            + " devices: compiling takes "
            + Math.round(100 * compiling)
            + " %");
    return compiling < SETTLED && run.latencies().summary().missing() == 0;
  }

  /** Measures each in every turn, in an order that is reversed from one turn to the next. */
  void alternate(String what, List<Contender> contenders, int turns, Consumer<Contender> measure) {
    List<Contender> order = new ArrayList<>(contenders);
    for (int turn = 1; turn <= turns; turn++) {
      notes.accept(what + ", turn " + turn + " of " + turns);
      order.forEach(measure);
      Collections.reverse(order);
    }
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
