package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Topic;
import io.myostream.schemas.access.Role;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gateways, robots and strangers, against a fleet that is set up as in production. */
@SideBySide
class FleetIT {
  private static final Signal SIGNAL =
      SimulatedDataset.DEFAULT.load("simulated-1").get(1).signal().slice(1500, 2500);

  private static Fleet fleet;
  private static Http gateway;
  private static String model;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    fleet = new Fleet(folder);
    fleet.services.values().forEach(Service::ready);
    gateway = fleet.http("ingest", Role.GATEWAY);
    Http training = fleet.http("training", Role.OPERATOR);
    Command.json(
        "import",
        "--simulated",
        "--subject",
        "simulated-1",
        "--server",
        training.url(),
        "--token",
        training.token());
    model =
        training.train(
            "{\"subject\": \"simulated-1\", \"deployTo\": [\"ward-batch\", \"ward-socket\","
                + " \"ward/+mqtt\", \"ward-registry\"]}");
    Stream.of("ward-batch", "ward-socket", "ward/+mqtt", "ward-registry")
        .forEach(device -> training.control(device, Controls.NO_TIMEOUTS));
    await()
        .until(
            () -> {
              gateway.ok(
                  "POST",
                  "frames",
                  Armband.frame("ward-registry", UUID.randomUUID().toString(), 0, SIGNAL, 1000, 0));
              return fleet
                  .http("console", Role.VIEWER)
                  .get("/api/v1/devices/ward-registry")
                  .json()
                  .hasNonNull("state");
            });
  }

  @AfterAll
  static void stop() throws Exception {
    if (fleet != null) {
      fleet.close();
    }
  }

  private static byte[] frame(String device, int from, int to) {
    return Armband.frame(device, "main", from, SIGNAL.slice(from, to), 1000, 0);
  }

  private static String json(String device, int from, int to) {
    return Program.JSON
        .valueToTree(
            Map.of(
                "deviceId",
                device,
                "sessionId",
                "main",
                "firstSample",
                from,
                "sampleRateHz",
                1000,
                "samples",
                IntStream.range(from, to)
                    .mapToObj(
                        i -> IntStream.range(0, 8).mapToObj(c -> SIGNAL.channel(c)[i]).toList())
                    .toList()))
        .toString();
  }

  /** Reads the gestures as a client of the registry would. */
  private static void assertAllWindowsCome(String device) {
    List<GenericRecord> gestures =
        fleet.topics.read(
            Topic.GESTURES,
            device,
            record ->
                Program.unchecked(
                    () -> {
                      assertThat(record.value()[0]).isZero();
                      Schema schema =
                          new Schema.Parser()
                              .parse(
                                  fleet.standIns.schemas.get(
                                      ByteBuffer.wrap(record.value()).getInt(1) - 1));
                      return new GenericDatumReader<GenericRecord>(schema)
                          .read(
                              null,
                              DecoderFactory.get()
                                  .binaryDecoder(
                                      record.value(), 5, record.value().length - 5, null));
                    }),
            all ->
                all.stream()
                    .anyMatch(
                        g ->
                            g.get("endSample").equals(1000L)
                                && g.get("sessionId").toString().equals("main")));
    assertThat(
            gestures.stream()
                .filter(
                    g ->
                        g.get("sessionId").toString().equals("main")
                            && !g.get("state").toString().equals("LOST")))
        .hasSize(21)
        .allMatch(g -> g.get("topGesture").toString().equals("close-hand"));
  }

  @Test
  void aBatchGetsAResultForEachFrame() {
    JsonNode results =
        gateway
            .ok(
                "POST",
                "frames/batch",
                "["
                    + String.join(
                        ",",
                        json("ward-batch", 0, 500),
                        "{\"deviceId\": 1, \"what\": 2}",
                        json("other", 0, 1),
                        json("ward-batch", 500, 1000))
                    + "]")
            .path("results");

    assertThat(results.findValuesAsText("status")).containsExactly("200", "400", "403", "200");
    assertThat(results.findValuesAsText("nextSample")).containsExactly("500", "1000");
    assertAllWindowsCome("ward-batch");
    assertThat(gateway.send("POST", "frames", frame("other", 0, 1)).status()).isEqualTo(403);
    assertThat(gateway.send("POST", "frames/batch", "[" + "{},".repeat(1000) + "{}]").body())
        .contains("up to 1000 frames");
  }

  @Test
  void aSocketAcknowledgesInOrderUntilItsTokenIsRevoked() throws Exception {
    String token =
        Command.json(
                "tokens",
                "create",
                "short-lived",
                "--role",
                "gateway",
                "--devices",
                "ward-socket",
                "--file",
                fleet.tokenFile)
            .path("token")
            .asText();
    await().until(() -> Socket.status(gateway.as(token), "frames/socket") == 101);
    try (Socket socket = new Socket(gateway.as(token), "frames/socket", true)) {
      for (int from = 0; from < 1000; from += 20) {
        (from % 40 == 0
                ? socket.socket.sendText(json("ward-socket", from, from + 20), true)
                : socket.socket.sendBinary(
                    ByteBuffer.wrap(frame("ward-socket", from, from + 20)), true))
            .join();
      }
      socket.socket.sendBinary(ByteBuffer.wrap(frame("ward-batch", 0, 1)), true).join();
      IntStream.rangeClosed(1, 50)
          .forEach(n -> assertThat(socket.next().path("nextSample").asInt()).isEqualTo(20 * n));
      assertThat(socket.next().path("status").asInt()).isEqualTo(403);
      assertAllWindowsCome("ward-socket");

      assertThat(Files.readString(fleet.tokenFile)).doesNotContain(token);
      Command.json("tokens", "revoke", "short-lived", "--file", fleet.tokenFile);
      await().until(() -> Socket.status(gateway.as(token), "frames/socket") == 401);
      socket.socket.sendText(json("ward-socket", 0, 1), true).join();
      assertThat(socket.closeCode.get(1, TimeUnit.MINUTES)).isEqualTo(1008);
    }
  }

  @Test
  void mosquittoPublishesFramesAndGetsGestures(@TempDir Path folder) throws Exception {
    String level = "ward%2F%2Bmqtt";
    try (Program robot =
        Program.outside(
            "/usr/bin/mosquitto_sub",
            "-h",
            "127.0.0.1",
            "-p",
            fleet.mqttPort,
            "-t",
            "emg/gestures/" + level,
            "-C",
            21)) {
      fleet.awaitMqttLog("emg/gestures/" + level + " (QoS");
      fleet.awaitMqttLog("emg/frames/+");
      for (byte[] payload :
          List.of(
              frame("someone-else", 0, 1),
              frame("ward/+mqtt", 0, 150),
              json("ward/+mqtt", 150, 1000).getBytes(UTF_8))) {
        assertThat(
                Program.outside(
                        "/usr/bin/mosquitto_pub",
                        "-h",
                        "127.0.0.1",
                        "-p",
                        fleet.mqttPort,
                        "-q",
                        1,
                        "-t",
                        "emg/frames/" + level,
                        "-f",
                        Files.write(folder.resolve("frame"), payload))
                    .exitCode())
            .isZero();
      }

      assertThat(robot.exitCode()).isZero();
      assertThat(robot.out().lines())
          .hasSize(21)
          .allMatch(line -> line.contains("\"topGesture\":\"close-hand\""));
      assertThat(
              fleet
                  .topics
                  .read(Topic.DEAD_LETTERS, level, letters -> !letters.isEmpty())
                  .get(0)
                  .headers()
                  .lastHeader("reason")
                  .value())
          .asString()
          .isEqualTo("key-mismatch");
      fleet.awaitMqttLog("Received PUBACK from emg-frames");
    }
  }

  @Test
  void whatTheMqttBrokerKeptDuringACrashIsStale(@TempDir Path folder) {
    fleet.awaitMqttLog("emg/frames/+");
    BiConsumer<Integer, Integer> publish =
        (from, to) ->
            assertThat(
                    Program.outside(
                            "/usr/bin/mosquitto_pub",
                            "-h",
                            "127.0.0.1",
                            "-p",
                            fleet.mqttPort,
                            "-q",
                            1,
                            "-t",
                            "emg/frames/ward-kept",
                            "-f",
                            Program.unchecked(
                                () ->
                                    Files.write(
                                        folder.resolve("frame"), frame("ward-kept", from, to))))
                        .exitCode())
                .isZero();
    Function<Long, Long> delayAt =
        end ->
            fleet
                .topics
                .read(
                    Topic.WINDOWS,
                    "ward-kept",
                    record -> Codec.WINDOW.decode(record.value()),
                    all -> all.stream().anyMatch(window -> window.getEndSample() == end))
                .stream()
                .filter(window -> window.getEndSample() == end)
                .findFirst()
                .orElseThrow()
                .getDelayMicros();
    fleet.services.get("ingest").program().kill();
    publish.accept(0, 200);
    fleet.services.put("ingest", fleet.services.get("ingest").crash().ready());

    assertThat(delayAt.apply(200L)).isGreaterThan(TimeUnit.HOURS.toMicros(1));
    publish.accept(200, 240);
    assertThat(delayAt.apply(240L)).isLessThan(TimeUnit.HOURS.toMicros(1));
  }

  @Test
  void framesInConfluentsFramingAreReadUnderTheirOwnSchema() {
    // A gateway whose schema lacks the last field, which is one byte here.
    ObjectNode schema =
        (ObjectNode)
            Program.unchecked(() -> Program.JSON.readTree(EmgFrame.getClassSchema().toString()));
    schema.withArray("fields").remove(schema.path("fields").size() - 1);
    int id = fleet.standIns.register(schema.toString());
    BiFunction<Integer, byte[], byte[]> framed =
        (number, single) ->
            ByteBuffer.allocate(single.length - 6)
                .put((byte) 0)
                .putInt(number)
                .put(single, 10, single.length - 11)
                .array();

    gateway.ok("POST", "frames", framed.apply(id, frame("ward-registry", 0, 500)));
    fleet.topics.publish(
        Topic.FRAMES, "ward-registry", framed.apply(id, frame("ward-registry", 500, 1000)));

    assertAllWindowsCome("ward-registry");
    assertThat(
            gateway.send("POST", "frames", framed.apply(99, frame("ward-registry", 0, 1))).body())
        .contains("no Avro schema with the id 99");
    assertThat(fleet.standIns.subjects)
        .containsOnly(
            "POST /subjects/emg.gestures-value/versions",
            "POST /subjects/emg.events-value/versions",
            "POST /subjects/emg.motion-value/versions",
            "POST /subjects/emg.gesture-changes-value/versions");
  }

  @Test
  void everyRouteRefusesStrangersAndTheWrongRole() {
    int routes = 0;
    for (Service service : fleet.services.values()) {
      for (Map.Entry<String, JsonNode> path :
          service.http().get("/q/openapi?format=json").json().path("paths").properties()) {
        for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
          String method = operation.getKey().toUpperCase(Locale.ROOT);
          String route = path.getKey().replace("/api/v1/", "").replaceAll("\\{\\w+}", "0");
          Function<String, Integer> status =
              token -> service.http().as(token).send(method, route, "").status();
          Role needed =
              route.startsWith("frames") || (method.equals("PATCH") && route.startsWith("profiles"))
                  ? Role.GATEWAY
                  : method.equals("GET") ? Role.VIEWER : Role.OPERATOR;
          assertThat(Stream.of(null, "myo_wrong").map(status))
              .as("%s %s", method, route)
              .containsOnly(401);
          assertThat(
                  Stream.of(Role.GATEWAY, Role.VIEWER)
                      .filter(role -> role != needed)
                      .map(fleet.tokens::get)
                      .map(status))
              .as("%s %s", method, route)
              .containsOnly(403);
          // A stream that is let in never ends.
          if (!List.of("gestures", "events", "motion", "outputs").contains(route)) {
            assertThat(status.apply(fleet.tokens.get(needed)))
                .as("%s %s", method, route)
                .isNotIn(401, 403, 500);
          }
          routes++;
        }
      }
    }
    assertThat(routes).isGreaterThan(30);
    Function<Http, List<Integer>> attempts =
        http ->
            Stream.of(
                    null,
                    "myo_wrong",
                    fleet.tokens.get(Role.GATEWAY),
                    fleet.tokens.get(Role.VIEWER))
                .map(
                    token ->
                        Socket.status(
                            http.as(token),
                            http.url().equals(gateway.url()) ? "frames/socket" : "live"))
                .toList();
    assertThat(attempts.apply(gateway)).containsExactly(401, 401, 101, 403);
    assertThat(attempts.apply(fleet.services.get("console").http()))
        .containsExactly(401, 401, 403, 101);
    assertThat(
            fleet.services.get("training").http().get("/q/health/../../api/v1/subjects").status())
        .isEqualTo(401);
    fleet
        .services
        .values()
        .forEach(
            service ->
                assertThat(service.program().out() + service.program().err())
                    .doesNotContain("myo_", "only-for-this-test"));
  }

  @Test
  void anOidcTokenCountsOnlyIfItIsGenuineCurrentAndMeantForUs() {
    Function<String, Integer> status =
        token ->
            fleet.services.get("training").http().as(token).get("/api/v1/models/" + model).status();

    assertThat(status.apply(fleet.standIns.accessToken(Map.of(), true))).isEqualTo(200);
    assertThat(status.apply(fleet.standIns.accessToken(Map.of(), false))).isEqualTo(401);
    assertThat(
            Stream.<Map<String, Object>>of(
                    Map.of("exp", 1000),
                    Map.of("aud", "other"),
                    Map.of("iss", "other"),
                    Map.of("roles", List.of()))
                .map(claims -> status.apply(fleet.standIns.accessToken(claims, true))))
        .containsOnly(401);
    Http own =
        gateway.as(
            fleet.standIns.accessToken(
                Map.of("roles", List.of("gateway"), "devices", List.of("mine")), true));
    assertThat(
            Stream.of("mine", "ward-batch")
                .map(device -> own.send("POST", "frames", frame(device, 0, 1)).status()))
        .containsExactly(200, 403);
  }

  @Test
  void aServiceWithNoTokensWillNotListenBeyondLoopback() {
    // A name that is not loopback by its look, so that nothing is exposed if this ever fails.
    try (Service exposed =
        Service.start(
            "ingest",
            Map.of(
                "QUARKUS_HTTP_HOST",
                "myostream.invalid",
                "KAFKA_BOOTSTRAP_SERVERS",
                fleet.topics.address()))) {
      assertThat(exposed.program().exitCode()).isNotZero();
      assertThat(exposed.program().out() + exposed.program().err())
          .contains("myostream.access.insecure=true");
    }
  }
}
