package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Topic;
import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twenty devices stream through separate processes, while each of those is killed in turn. */
@Tag("thorough")
class FaultIT {
  private static final Duration LONG_OUTAGE = Duration.ofMinutes(3);
  private static final String CHANGELOG = "emg.window-service-sessions-changelog";

  @TempDir Path folder;
  private final int port = Program.unchecked(EmbeddedBroker::freePort);
  private final String address = "127.0.0.1:" + port;
  private Program broker;

  private void startBroker() {
    broker = Program.java(BrokerProcess.class, folder, port);
  }

  @AfterEach
  void stopBroker() {
    Optional.ofNullable(broker).ifPresent(Program::kill);
  }

  @Test
  void everyAcknowledgedFrameIsAccountedForAndALongOutageHealsAlone() throws Exception {
    startBroker();
    try (LiveLoad load = new LiveLoad(address, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", address))) {
      broker.awaitThat(() -> broker.out().contains("ready"));
      // As a gateway's client and an earlier release would have left them.
      admin
          .createTopics(
              List.of(
                  new NewTopic("emg.frames", 3, (short) 1),
                  new NewTopic("emg.models", 3, (short) 1),
                  new NewTopic(CHANGELOG, 3, (short) 1)
                      .configs(Map.of("cleanup.policy", "compact"))))
          .all()
          .get();
      load.start("console");
      assertThat(setting(admin, "emg.frames", "message.timestamp.type")).isEqualTo("LogAppendTime");
      assertThat(setting(admin, "emg.models", "cleanup.policy")).isEqualTo("compact");
      assertThat(setting(admin, CHANGELOG, "cleanup.policy")).isEqualTo("compact,delete");
      assertThat(setting(admin, CHANGELOG, "retention.ms")).isEqualTo("3600000");

      killEachProcess(load);
      loseReplicas(load);
      load.assertSameAsUndisturbed();

      load.stream("later", false);
      load.disturb("a new session", () -> {});
      outlastKafka(load);
      load.assertNoOldSignalMoved();
      growEveryTopic(load, admin);

      admin.deleteTopics(List.of("emg.dead-letters")).all().get();
      broker.awaitThat(() -> admin.listTopics().names().get().contains("emg.dead-letters"));

      broker.kill();
      load.services.values().forEach(service -> service.program().process().destroy());
      load.services.values().forEach(FaultIT::assertStopsByItself);
    }
  }

  private static String setting(Admin admin, String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value();
  }

  private void killEachProcess(LiveLoad load) {
    for (String name : List.of("ingest", "window", "inference")) {
      load.disturb(
          name + "-service killed and restarted",
          () -> load.services.put(name, load.services.get(name).crash()));
    }
    load.disturb(
        "the broker killed and restarted",
        () -> {
          broker.kill();
          startBroker();
        });
    Stream.of("training", "console").forEach(name -> load.services.remove(name).program().kill());
    load.disturb("training-service and console-service killed", () -> {});
  }

  private static void loseReplicas(LiveLoad load) {
    replace(load, "window", "stopped", Service::close);
    replace(load, "window", "killed", service -> service.program().kill());
    replace(load, "inference", "killed", service -> service.program().kill());
  }

  /** Adds a replica, waits until it has work, and ends the older one. */
  private static void replace(LiveLoad load, String name, String how, Consumer<Service> end) {
    Service added = load.launch(name);
    load.services.put("added", added);
    Pattern working = Pattern.compile("myostream_(window_windows|inference_changes)_total [1-9]");
    added
        .ready()
        .program()
        .awaitThat(() -> working.matcher(added.http().get("/q/metrics").body()).find());
    load.disturb("a replica added", () -> {});
    load.disturb(
        "one of two " + name + "-service replicas " + how,
        () -> end.accept(load.services.put(name, added)));
  }

  private void outlastKafka(LiveLoad load) throws InterruptedException {
    load.services.put("training", load.launch("training").ready());
    broker.kill();
    Thread.sleep(LONG_OUTAGE.toMillis());
    for (Service service : load.services.values()) {
      assertThat(service.http().get("/q/health/live").status()).as(service.name()).isEqualTo(200);
    }
    load.disturb("Kafka back after three minutes", this::startBroker);
  }

  /**
   * Tables too: a deployment written after the growth must reach the live path, and replace the old
   * one.
   */
  private static void growEveryTopic(LiveLoad load, Admin admin) throws Exception {
    admin
        .createPartitions(
            Stream.of(Topic.values())
                .collect(
                    Collectors.toMap(
                        topic -> topic.under("emg"), topic -> NewPartitions.increaseTo(5))))
        .all()
        .get();
    Service window = load.services.get("window");
    window
        .program()
        .awaitThat(
            () ->
                admin
                        .describeTopics(List.of(CHANGELOG))
                        .allTopicNames()
                        .get()
                        .get(CHANGELOG)
                        .partitions()
                        .size()
                    == 5);
    window
        .program()
        .awaitThat(
            () ->
                admin
                        .listConsumerGroupOffsets("emg.window-service")
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .size()
                    == 5);
    load.disturb("the new partitions in use", () -> {});

    Http training = load.services.get("training").http();
    IntStream.range(0, 20)
        .forEach(device -> training.control("arm-" + device, Map.of("silence", "2s")));
    Service fresh = load.services.get("training").crash();
    load.services.put("training", fresh);
    fresh.ready();
    assertThat(fresh.http().get("/api/v1/deployments").json())
        .hasSize(40)
        .filteredOn(
            deployment -> deployment.path("control").path("silence").asText().startsWith("2"))
        .hasSize(20);
    load.disturb("deployments changed after the growth", () -> {});
  }

  @Test
  void aServiceThatWaitsForKafkaStopsAtOnceOnASignal() {
    try (Service waiting = Service.start("inference", Map.of("KAFKA_BOOTSTRAP_SERVERS", address))) {
      Program program = waiting.program();
      program.awaitThat(() -> program.out().contains("could not be established"));
      program.process().destroy();

      assertStopsByItself(waiting);
    }
  }

  private static void assertStopsByItself(Service service) {
    service.program().exitCode();
    assertThat(service.program().err()).as(service.name()).doesNotContain("did not stop in time");
  }
}
