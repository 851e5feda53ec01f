package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.devices.emulator.Emulator;
import io.myostream.devices.emulator.Faults;
import io.myostream.devices.emulator.Feed;
import io.myostream.devices.emulator.SimulatedFeed;
import io.myostream.devices.source.SourceAddress;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated arm holds one gesture while its device, its link or the server goes wrong. */
@Tag("thorough")
class ConnectFaultsIT {
  private static final String HELD = "open-hand";
  private static final int RATE_HZ = 1000;
  private static final long MAX_AGE_MICROS = 500_000;

  @TempDir static Path folder;
  private static int port;
  private static RunningSystem system;
  private static Topics topics;
  private static String model;

  /** The arm, which knows when it really made each sample. */
  private static final class Arm implements Feed {
    private final Feed feed =
        new SimulatedFeed(SourceAddress.Kind.LSL, 1, 8, RATE_HZ, false)
            .show(SimulatedFeed.holding(HELD));
    private volatile long startMicros = Long.MAX_VALUE;
    private long made;

    @Override
    public int channels() {
      return feed.channels();
    }

    @Override
    public double rateHz() {
      return RATE_HZ;
    }

    @Override
    public boolean next(float[] sample) {
      startMicros = Math.min(startMicros, Micros.now() - ++made * 1_000_000 / RATE_HZ);
      return feed.next(sample);
    }

    long takenAtMicros(long endSample) {
      return startMicros + endSample * 1_000_000 / RATE_HZ;
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static RunningSystem up(Map<String, String> environment, Object... options) {
    Program up = Program.myostreamWith(environment, Tools.words("up --kafka-port 0", options));
    up.awaitThat(() -> up.out().contains("ready"));
    return new RunningSystem(
        up,
        up.out().replaceFirst("(?s).*(http://[\\d.:]+).*", "$1"),
        up.out().replaceFirst("(?s).*Kafka ([\\d.:]+\\d).*", "$1"));
  }

  private static void start(String data) {
    system = up(Service.SLOW_KAFKA, "--port", port, "--data-dir", folder.resolve(data));
    topics = new Topics(Map.of("bootstrap.servers", system.kafka()));
  }

  @BeforeAll
  static void startAndTrain() throws IOException {
    port = freePort();
    start("data");
    system.json("import", "--simulated", "--subject", "simulated-1");
    model = system.json("train", "simulated-1", "--model", "lda").at("/jobs/0/modelId").asText();
  }

  @AfterAll
  static void stop() throws Exception {
    topics.close();
    system.close();
  }

  private static Emulator plugIn(String source, Feed arm, Faults faults) throws IOException {
    return Emulator.start(SourceAddress.parse(source), arm, faults, false, System.out);
  }

  private static Program connect(String source, String device) {
    system.json("deploy", model, "--device", device);
    return Program.myostream(
        Tools.words(
            "connect --rate 1000 --unit uV --server " + system.url(), source, "--device", device));
  }

  /** The device's gestures, once it has made its movement 20 times from now on. */
  private static List<Gesture> awaitWorking(String device) {
    long since = Micros.now();
    return topics.read(
        Topic.GESTURES,
        device,
        record -> Codec.GESTURE.decode(record.value()),
        all ->
            all.stream()
                    .filter(one -> one.getCapturedAtMicros() > since)
                    .filter(
                        one -> one.getState() == GestureState.OK && one.getGesture().equals(HELD))
                    .count()
                >= 20);
  }

  /** Stops it, and returns a count from its last words. */
  private static long count(Program connect, String label) {
    connect.close();
    return Long.parseLong(connect.err().replaceFirst("(?s).*" + label + "[^\\d]*(\\d+).*", "$1"));
  }

  /** The windows that the server took for new, by how old they really were when it got them. */
  private static void assertNoOldWindowLooksNew(String device, Arm arm) {
    long since = Micros.now();
    List<EmgWindow> windows =
        topics.read(
            Topic.WINDOWS,
            device,
            record -> Codec.WINDOW.decode(record.value()),
            all -> all.stream().anyMatch(one -> arm.takenAtMicros(one.getEndSample()) > since));
    Function<EmgWindow, Long> age =
        one -> one.getReceivedAtMicros() - arm.takenAtMicros(one.getEndSample());
    assertThat(windows.stream().map(age))
        .as("a backlog came")
        .anyMatch(micros -> micros > 4_000_000);
    // The way to a server that has just started is slow, and no clock can show that.
    assertThat(windows.stream().filter(one -> one.getDelayMicros() <= MAX_AGE_MICROS).map(age))
        .allMatch(micros -> micros < 3 * MAX_AGE_MICROS);
  }

  @Test
  void aSensorThatIsUnpluggedIsLostAndWorksAgainInANewSession() throws IOException {
    String source = "serial:" + folder.resolve("unplugged");
    try (Program connect = connect(source, "unplugged")) {
      connect.awaitThat(() -> connect.err().contains("there is no serial port"));
      for (int round = 1; round <= 2; round++) {
        try (Emulator sensor = plugIn(source, new Arm(), Faults.NONE)) {
          assertThat(awaitWorking("unplugged").stream().map(Gesture::getSessionId).distinct())
              .hasSize(round);
          assertThat(sensor.played()).isPositive();
        }
        connect.awaitThat(() -> connect.err().contains("was unplugged"));
        List<Gesture> all =
            topics.read(
                Topic.GESTURES,
                "unplugged",
                record -> Codec.GESTURE.decode(record.value()),
                some ->
                    !some.isEmpty() && some.get(some.size() - 1).getState() == GestureState.LOST);
        assertThat(all.get(all.size() - 1).getGesture()).isEqualTo("rest");
      }
    }
  }

  @Test
  void oneLineInAHundredGarbledIsCountedAndTheDeviceWorks() throws IOException {
    try (Emulator sensor =
            plugIn("serial:" + folder.resolve("noisy"), new Arm(), new Faults(0, 0.01, 0));
        Program connect = connect(sensor.source(), "garbled")) {
      awaitWorking("garbled");
      ConnectedFrames.read(topics, "garbled", 10_000);

      assertThat((double) count(connect, "Garbled") / count(connect, "Sent"))
          .isBetween(0.007, 0.013);
    }
  }

  @Test
  void burstsHalfASecondApartWorkAndKeepTheirAge() throws IOException {
    Arm arm = new Arm();
    try (Emulator sensor = plugIn("tcp:127.0.0.1:0", arm, new Faults(0.5, 0, 0));
        Program connect = connect(sensor.source(), "bursts")) {
      awaitWorking("bursts");
      List<EmgFrame> frames = ConnectedFrames.read(topics, "bursts", 10_000);

      assertThat(ConnectedFrames.joined(frames).length()).isGreaterThanOrEqualTo(10_000);
      assertThat(frames.subList(frames.size() / 2, frames.size()))
          .allMatch(
              one ->
                  one.getCapturedAtMicros()
                          - arm.takenAtMicros(one.getFirstSample() + ConnectedFrames.length(one))
                      < MAX_AGE_MICROS / 2);
      assertThat(count(connect, "Dropped")).isZero();
    }
  }

  @Test
  void aRestartedServerGetsTheBacklogAsOldSignalEvenIfItHasForgottenTheDevice() throws Exception {
    Arm arm = new Arm();
    try (Emulator sensor = plugIn("tcp:127.0.0.1:0", arm, new Faults(0, 0, 0));
        Program connect = connect(sensor.source(), "restart")) {
      awaitWorking("restart");
      for (String data : List.of("empty", "data")) {
        stop();
        long stoppedAt = sensor.played();
        connect.awaitThat(() -> sensor.played() > stoppedAt + 5 * RATE_HZ);
        start(data);
        assertNoOldWindowLooksNew("restart", arm);
      }
      assertThat(awaitWorking("restart"))
          .filteredOn(one -> one.getState() != GestureState.OK)
          .anyMatch(one -> one.getState() == GestureState.STALE)
          .allMatch(one -> one.getGesture().equals("rest"));
      assertThat(connect.err()).contains("Trying again", "again.");
      assertThat(count(connect, "Sent") + count(connect, "Dropped"))
          .isBetween(sensor.played() - 10L * RATE_HZ, sensor.played());
    }
  }

  @Test
  void aGatewaysTokenWorksOverTlsAndEachMistakeGetsItsAdvice() throws IOException {
    Path keys = folder.resolve("keys.p12");
    Path pem = folder.resolve("server.pem");
    String keytool =
        Path.of(Program.JAVA).resolveSibling("keytool") + " -storepass secret -alias it ";
    Tools.SYSTEM.run(
        keytool + "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore", keys);
    Tools.SYSTEM.run(keytool + "-exportcert -rfc -keystore", keys, "-file", pem);
    Path tokens = folder.resolve("tokens.json");
    String token =
        Command.json(
                Tools.words("tokens create ward --role gateway --devices ward-* --file", tokens))
            .path("token")
            .asText();
    int tlsPort = freePort();
    Map<String, String> tls =
        Map.of(
            "QUARKUS_HTTP_SSL_PORT", String.valueOf(tlsPort),
            "QUARKUS_HTTP_SSL_CERTIFICATE_KEY_STORE_FILE", keys.toString(),
            "QUARKUS_HTTP_SSL_CERTIFICATE_KEY_STORE_PASSWORD", "secret");
    try (RunningSystem guarded =
            up(tls, "--port", 0, "--tokens", tokens, "--data-dir", folder.resolve("tls"));
        Emulator sensor = plugIn("tcp:127.0.0.1:0", new Arm(), Faults.NONE)) {
      String line =
          "connect %s --rate 1000 --server https://127.0.0.1:%d "
              .formatted(sensor.source(), tlsPort);
      Map.of(
              "--device ward-1 --token " + token, "--trust",
              "--device ward-1 --trust " + pem, "needs a token",
              "--device ward-1 --token wrong --trust " + pem, "refuses the token",
              "--device other --token " + token + " --trust " + pem, "other")
          .forEach(
              (options, advice) -> {
                try (Program refused = Program.myostream(Tools.words(line + options))) {
                  assertThat(refused.exitCode()).isEqualTo(1);
                  assertThat(refused.err().lines())
                      .last()
                      .asString()
                      .contains("myostream: ", advice);
                }
              });
      try (Program connect =
          Program.myostream(
              Tools.words(
                  line + "--device ward-1 --ring --duration 8s --json --token " + token,
                  "--trust",
                  pem))) {
        assertThat(connect.document().path("samples").asInt()).isPositive();
        assertThat(connect.err()).doesNotContain("profile");
      }
      assertThat(guarded.program().process().isAlive()).isTrue();
    }
  }
}
