package io.myostream.benchmarks.ingest;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.GestureCheck;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import io.myostream.benchmarks.load.Sender;
import io.myostream.benchmarks.process.Usage;
import io.myostream.benchmarks.system.Spread;
import io.myostream.benchmarks.system.SystemUnderTest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The same devices through each way in, in turn. A frame's cost is that of the whole system's
 * process, without the gateways and the MQTT broker.
 */
public final class IngestBenchmark {
  private static final int DEVICES = 50;
  private static final int WARM_UP_ROUNDS = 5;
  private static final int ROUNDS = 3;
  private static final Load.Plan PLAN = new Load.Plan(DEVICES, 0.3, 0.5, 4);

  /** One way, with the latency from a frame to its gesture. */
  public record Row(String way, Latencies.Summary latency, Spread cpuMicros) {}

  private record Way(String name, Load load, Latencies latencies, List<Double> cpuMicros) {}

  private IngestBenchmark() {}

  /** Measures a system, which must be connected to the MQTT broker if there is one. */
  public static List<Row> run(
      SystemUnderTest system, @Nullable Mosquitto mqtt, Consumer<String> notes) {
    Map<String, Sender> senders = new LinkedHashMap<>();
    senders.put("Kafka", system.route().sender());
    senders.put("HTTP", new HttpSender(system.url()));
    senders.put("WebSocket", new SocketSender(system.url()));
    if (mqtt != null) {
      senders.put("MQTT", new MqttSender(mqtt.port()));
    }
    Workload trained = new Workload("lda", 8, 200);
    String modelId = system.publish(trained.onnx(), "simulated");
    List<Way> ways = new ArrayList<>();
    senders.forEach(
        (name, sender) -> {
          Workload own = trained.named(name);
          system.deploy(own, 0, DEVICES, device -> modelId);
          ways.add(
              new Way(
                  name,
                  new Load(system.route(), own, sender, GestureCheck.againstOffline(own)),
                  new Latencies(),
                  new ArrayList<>()));
        });
    try {
      for (int round = 1 - WARM_UP_ROUNDS; round <= ROUNDS; round++) {
        notes.accept(round < 1 ? "Warming up" : "Round " + round + " of " + ROUNDS);
        for (Way way : ways) {
          List<Usage> marks = new ArrayList<>();
          Latencies run = way.load().run(PLAN, () -> marks.add(system.probe().usage()));
          if (round >= 1) {
            way.latencies().add(run);
            way.cpuMicros()
                .add(
                    marks
                        .get(1)
                        .since(marks.get(0))
                        .per((double) run.summary().windows())
                        .cpuMicros());
          }
        }
      }
    } finally {
      ways.forEach(way -> way.load().close());
    }
    return ways.stream()
        .map(way -> new Row(way.name(), way.latencies().summary(), Spread.of(way.cpuMicros())))
        .toList();
  }
}
