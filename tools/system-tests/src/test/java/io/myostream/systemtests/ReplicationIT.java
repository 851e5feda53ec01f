package io.myostream.systemtests;

import static org.awaitility.Awaitility.await;

import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.ElectionType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three brokers with three copies of everything. Each is killed, and then each is frozen, under
 * load.
 */
@Tag("thorough")
class ReplicationIT {
  private static final int BROKERS = 3;

  @TempDir Path folder;
  private final List<Integer> ports =
      IntStream.range(0, 2 * BROKERS)
          .mapToObj(port -> Program.unchecked(EmbeddedBroker::freePort))
          .toList();
  private final Map<Integer, Program> brokers = new HashMap<>();

  private void start(int node) {
    String voters =
        IntStream.range(0, BROKERS)
            .mapToObj(other -> other + "@127.0.0.1:" + ports.get(BROKERS + other))
            .collect(Collectors.joining(","));
    brokers.put(
        node,
        Program.java(
            BrokerProcess.class,
            folder.resolve("broker-" + node),
            ports.get(node),
            node,
            ports.get(BROKERS + node),
            voters));
  }

  @AfterEach
  void stopBrokers() {
    brokers.values().forEach(Program::kill);
  }

  /**
   * Waits until every partition has three copies in step, and spreads the leaders, so that the next
   * broker leads some.
   */
  private static void awaitWhole(Admin admin) {
    await()
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptions()
        .until(
            () -> {
              admin.electLeaders(ElectionType.PREFERRED, null).partitions().get();
              Set<String> topics =
                  admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
              return admin.describeTopics(topics).allTopicNames().get().values().stream()
                  .flatMap(topic -> topic.partitions().stream())
                  .allMatch(
                      partition ->
                          partition.isr().size() == BROKERS
                              && partition.leader().id() == partition.replicas().get(0).id());
            });
  }

  @Test
  void noAcknowledgedFrameIsLostAndNoTopGestureChanges() throws Exception {
    IntStream.range(0, BROKERS).forEach(this::start);
    brokers.values().forEach(broker -> broker.awaitThat(() -> broker.out().contains("ready")));
    String addresses =
        ports.subList(0, BROKERS).stream()
            .map(port -> "127.0.0.1:" + port)
            .collect(Collectors.joining(","));
    try (LiveLoad load = new LiveLoad(addresses, Map.of("MYOSTREAM_TOPICS_REPLICATION", "3"));
        Admin admin =
            Admin.create(Map.of("bootstrap.servers", addresses, "request.timeout.ms", 5000))) {
      load.start();
      load.services.remove("training").close();
      for (int node : List.of(0, 1, 2)) {
        awaitWhole(admin);
        load.disturb("all brokers whole", () -> {});
        load.disturb("broker " + node + " killed", () -> brokers.get(node).kill());
        start(node);
      }
      for (int node : List.of(0, 1, 2)) {
        awaitWhole(admin);
        load.disturb("all brokers whole", () -> {});
        load.disturb("broker " + node + " frozen", () -> Signals.send("STOP", brokers.get(node)));
        Signals.send("CONT", brokers.get(node));
      }
      awaitWhole(admin);
      load.assertSameAsUndisturbed();
    }
  }
}
