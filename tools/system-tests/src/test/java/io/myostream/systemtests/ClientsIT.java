package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outside programs, against a system with no tokens. */
class ClientsIT {
  private static String model;

  @BeforeAll
  static void train() {
    SharedSystem.importAs("client");
    model = SharedSystem.train("client", "{}");
  }

  private static void assertTheRobotFollowsAndThenRests(
      String device, Supplier<Program> newGateway, Supplier<Program> newRobot) {
    SharedSystem.deploy(device, model, Controls.NO_TIMEOUTS);
    try (Program robot = newRobot.get();
        Program gateway = newGateway.get()) {
      robot.awaitThat(
          () -> Pattern.compile(" (OK|UNCERTAIN)\n").matcher(robot.out()).results().count() > 20);
      gateway.kill();
      robot.awaitThat(() -> robot.out().endsWith("TIMEOUT\n"));
    }
  }

  @Test
  void thePythonExamplesPublishFramesAndReadGestures() {
    assumeTrue(
        Stream.of("avro", "confluent_kafka")
            .allMatch(name -> Files.exists(Path.of("/usr/lib/python3/dist-packages", name))),
        "this test needs Debian's python3-avro and python3-confluent-kafka");
    Function<String, Program> python =
        name ->
            Program.outside(
                "/usr/bin/python3",
                Program.ROOT.resolve("examples/python/" + name),
                SYSTEM.kafka(),
                "python");

    assertTheRobotFollowsAndThenRests(
        "python", () -> python.apply("gateway.py"), () -> python.apply("robot.py"));
  }

  @Test
  void soDoTheJavaOnes() {
    Function<String, Program> java =
        name ->
            Program.outside(
                Program.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Program.ROOT.resolve("examples/target") + "/*",
                "io.myostream.examples." + name,
                SYSTEM.kafka(),
                "java");

    assertTheRobotFollowsAndThenRests(
        "java", () -> java.apply("ExampleGateway"), () -> java.apply("ExampleRobot"));
  }

  @Test
  void tailSendsTheTextThatLibEmgReads() throws Exception {
    SharedSystem.deploy("udp", model, Controls.NO_TIMEOUTS);
    try (DatagramChannel receiver =
            DatagramChannel.open().bind(new InetSocketAddress("127.0.0.1", 0));
        Program tail =
            Program.myostream(
                "tail",
                "--device",
                "udp",
                "--udp",
                "127.0.0.1:" + receiver.socket().getLocalPort(),
                "--server",
                SYSTEM.url())) {
      tail.awaitThat(() -> tail.err().contains("Waiting"));
      Armband band = new Armband(TOPICS, "udp");
      band.arm.begin("wrist-extension");
      receiver.configureBlocking(false);
      List<String> texts = new ArrayList<>();

      tail.awaitThat(
          () -> {
            band.stream(0.4);
            texts.addAll(waiting(receiver));
            return texts.stream().anyMatch(text -> text.startsWith("4 "));
          });
      tail.awaitThat(
          () -> {
            texts.addAll(waiting(receiver));
            return texts.get(texts.size() - 1).equals("-1 0\n");
          });
      assertThat(texts).allMatch(text -> text.matches("(-1 0|\\d (0|1|0\\.\\d+))\n"));
    }
  }

  private static List<String> waiting(DatagramChannel receiver) throws IOException {
    List<String> texts = new ArrayList<>();
    for (ByteBuffer packet = ByteBuffer.allocate(64);
        receiver.receive(packet) != null;
        packet.clear()) {
      texts.add(UTF_8.decode(packet.flip()).toString());
    }
    return texts;
  }

  @Test
  void simulateIsClassifiedAndAReplayThatDoesNotFitIsExplained(@TempDir Path folder)
      throws IOException {
    SharedSystem.deploy("commands", model, Controls.NO_TIMEOUTS);
    SYSTEM.json("simulate", "--device", "commands", "--gesture", "open-hand", "--duration", "1s");
    TOPICS.gestures(Topic.GESTURES, "commands", g -> g.getTopGesture().equals("open-hand"));

    Path file = Files.writeString(folder.resolve("two.csv"), "1,2\n5,3\n".repeat(100));
    assertThat(
            SYSTEM
                .json("replay", file, "--rate", 1000, "--device", "commands", "--speed", "max")
                .path("samples")
                .asInt())
        .isEqualTo(200);
    await()
        .untilAsserted(
            () ->
                assertThat(SYSTEM.json("devices").findValuesAsText("problem"))
                    .anyMatch(
                        problem ->
                            problem.contains(
                                "sends 2 channels at 1000 Hz, but its model needs 8")));
  }

  private static double metric(String name) {
    return HTTP.get("/q/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("myostream_console_" + name + " "))
        .mapToDouble(line -> Double.parseDouble(line.split(" ")[1]))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aLiveFeedThatIsNotReadIsThinnedAndThenDropped() {
    Signal minute = new SimulatedArm(1, 1, 16, 100).next(6000);
    double droppedBefore = metric("dropped_messages_total");
    try (Socket stuck = new Socket(HTTP, "live?device=firehose", false);
        Socket attentive = new Socket(HTTP, "live?device=firehose", true)) {
      await().until(() -> metric("sockets") == 2);
      AtomicLong sent = new AtomicLong();
      await()
          .pollInterval(Duration.ofMillis(700))
          .until(
              () -> {
                TOPICS.publish(
                    Topic.FRAMES,
                    "firehose",
                    Armband.frame(
                        "firehose", "s", sent.getAndAdd(minute.length()), minute, 100, 0));
                return metric("sockets") == 1;
              });
      long droppedAtMicros = Micros.now();

      assertThat(metric("dropped_messages_total")).isGreaterThan(droppedBefore);
      assertThat(
              Stream.generate(attentive::next)
                  .filter(message -> message.path("type").asText().equals("signal"))
                  .findFirst()
                  .orElseThrow()
                  .path("high"))
          .hasSize(16);
      assertThat(
              Stream.generate(attentive::next)
                  .anyMatch(message -> message.path("serverMicros").asLong() > droppedAtMicros))
          .as("the attentive client still gets ticks")
          .isTrue();
      assertThat(List.of(stuck.closeCode, attentive.closeCode))
          .noneMatch(CompletableFuture::isDone);
    }
  }

  @Test
  void aBodyThatStatesNoLengthHasTheSameLimit() {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(SYSTEM.url() + "/api/v1/frames"))
            .header("Content-Type", "application/octet-stream")
            .POST(
                HttpRequest.BodyPublishers.ofInputStream(
                    () -> new java.io.ByteArrayInputStream(new byte[(8 << 20) + 1])));

    assertThat(HTTP.send(request).status()).isEqualTo(413);
  }

  /** The status of a request with headers that Java's own client will not send. */
  private static String status(String request, String headers) throws IOException {
    try (java.net.Socket socket =
        new java.net.Socket(InetAddress.getLoopbackAddress(), URI.create(SYSTEM.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\n" + headers.replace("|", "\r\n") + "\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET /api/v1/devices, Host: localhost:1|Origin: http://localhost:1, 200",
    "GET /api/v1/devices, Host: rebound.example, 403",
    "GET /q/metrics, Host: 127.0.0.1.example, 403",
    "POST /api/v1/frames, Host: localhost:1|Origin: http://localhost:2, 403",
    "GET /api/v1/frames/socket, Host: localhost|Origin: null|Upgrade: websocket|Connection:"
        + " upgrade, 403",
    "POST /api/v1/frames, Host: localhost|Content-Length: 9000000, 413",
    "POST /api/v1/models, Host: localhost|Content-Length: 40000000, 413"
  })
  void aWebPageOrAHugeBodyIsRefused(String request, String headers, String status)
      throws IOException {
    assertThat(status(request, headers)).isEqualTo(status);
    assertThat(HTTP.isReady()).isTrue();
  }
}
