package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.devices.source.SourceAddress;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each source's emulator plays a real recording, with both commands run as a user runs them. */
@Tag("thorough")
class ConnectSourcesIT {
  private static final int SAMPLES = 1500;

  @TempDir Path folder;

  private static Program connect(String source, String device, String options) {
    return Program.myostream(
        Tools.words(
            "connect --server " + SharedSystem.SYSTEM.url() + " " + options,
            source,
            "--device",
            device));
  }

  private static int freeUdpPort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /**
   * Checks that they are a stretch of the looped recording. A port discards what came before it was
   * opened.
   */
  private static void assertPlayed(Signal got, Signal played, double resolution) {
    assertThat(got.channels()).isLessThanOrEqualTo(played.channels());
    assertThat(IntStream.range(0, played.length()))
        .as("where in the recording the samples begin")
        .anyMatch(
            shift ->
                IntStream.range(0, got.length() * got.channels())
                    .allMatch(
                        n -> {
                          int c = n % got.channels();
                          int i = n / got.channels();
                          float expected = played.channel(c)[(i + shift) % played.length()];
                          return Math.abs(got.channel(c)[i] - expected)
                              <= resolution / 2 + (resolution == 0 ? 0 : Math.ulp(expected));
                        }));
  }

  @ParameterizedTest
  @CsvSource({
    "serial:PATH, device-exports/opensignals.txt, 1, 1000, 0",
    "tcp:127.0.0.1:0, flexemg/1/train/R3_C2.npy, 64, 1000, 0",
    "udp:PORT, device-exports/myo-data-capture.csv, 8, 200, 0",
    "lsl:NAME, 3dc/P1/test/3dc_EMG_gesture_0_10.txt, 10, 1000, 0",
    "cyton:PATH, device-exports/openbci-gui-v6.txt, 8, 250, 0.0224",
    "cyton:PATH, flexemg/1/train/R3_C2.npy, 16, 125, 0.0224",
    "myo:PATH, device-exports/myo-data-capture.csv, 8, 200, 0",
    "trigno:127.0.0.1:0, device-exports/delsys-trigno.csv, 2, 1259.259, 0"
  })
  void theSamplesOnTheTopicEqualTheRecording(
      String form, String name, int channels, double rateHz, double resolution) throws IOException {
    assumeTrue(
        !form.startsWith("lsl") || System.getenv("MYOSTREAM_LIBLSL") != null,
        "set MYOSTREAM_LIBLSL to test Lab Streaming Layer");
    Path file = Program.data(name);
    String device = form.replaceFirst(":.*", "-") + channels;
    String wanted =
        form.replace("PATH", folder.resolve("port").toString())
            .replace("PORT", String.valueOf(freeUdpPort()))
            .replace("NAME", UUID.randomUUID().toString());
    try (Program emulator =
        Program.myostream("emulate", wanted, "--play", file, "--loop", "--channels", channels)) {
      emulator.awaitThat(() -> emulator.err().contains("In another terminal"));
      String source = emulator.err().replaceFirst("(?s).*Emulating (\\S+), with.*", "$1");
      boolean lines = SourceAddress.parse(source).kind().isLines();
      try (Program connect = connect(source, device, lines ? "--rate " + rateHz : "")) {
        connect.awaitThat(() -> connect.err().contains("Reading"));
        List<EmgFrame> frames = ConnectedFrames.read(SharedSystem.TOPICS, device, SAMPLES);

        assertThat(frames.get(0).getChannels()).isEqualTo(channels);
        assertThat(frames.get(0).getSampleRateHz()).isCloseTo(rateHz, within(0.001));
        assertPlayed(
            ConnectedFrames.joined(frames), ConnectedFrames.recording(file).signal(), resolution);
      }
    }
  }

  private static JsonNode pipe(String producer, Path file, String options) {
    try (Program shell =
        Program.outside(
            "/bin/bash",
            "-c",
            producer + " | \"$0\" connect stdin --json --server \"$2\" " + options,
            Program.ROOT.resolve("myostream"),
            file,
            SharedSystem.SYSTEM.url())) {
      return shell.document();
    }
  }

  @Test
  void standardInputBringsAWholeRecordingAndItsEnvelopeIsNoticed() {
    Path file = Program.data("ninapro-db1");
    Signal whole = ConnectedFrames.recording(file).signal();
    Path part = folder.resolve("part.csv");
    Signal played = whole.slice(0, 1500);
    Program.unchecked(() -> Files.write(part, lines(played)));

    JsonNode result =
        pipe(
            "\"$0\" emulate stdin --play \"$1\" --rate 100",
            part,
            "--device stdin-live --rate 100");

    assertThat(result.path("samples").asInt()).isEqualTo(played.length());
    assertThat(
            ConnectedFrames.joined(ConnectedFrames.read(SharedSystem.TOPICS, "stdin-live", 1500)))
        .isEqualTo(played);
    assertThat(SharedSystem.SYSTEM.json("profile", "stdin-live").path("envelope").asBoolean())
        .isTrue();
  }

  private static List<String> lines(Signal signal) {
    return IntStream.range(0, signal.length())
        .mapToObj(
            i ->
                IntStream.range(0, signal.channels())
                    .mapToObj(c -> String.valueOf(signal.channel(c)[i]))
                    .collect(Collectors.joining(",")))
        .toList();
  }

  @Test
  void aPipedFileArrivesWholeAndNoneOfItCountsAsNew() throws IOException {
    Signal played = new SimulatedArm(1, 1, 4, 200).next(200 * 300);
    Path file = Files.write(folder.resolve("five minutes.csv"), lines(played));

    pipe("cat \"$1\"", file, "--device stdin-file --rate 200");

    assertThat(
            ConnectedFrames.joined(
                ConnectedFrames.read(SharedSystem.TOPICS, "stdin-file", played.length())))
        .isEqualTo(played);
    assertThat(
            SharedSystem.TOPICS.<EmgWindow>read(
                Topic.WINDOWS,
                "stdin-file",
                record -> Codec.WINDOW.decode(record.value()),
                all -> all.stream().anyMatch(one -> one.getEndSample() > played.length() - 40)))
        .allMatch(window -> window.getDelayMicros() > 500_000);
  }

  @Test
  void aStreamFromLiblslsOwnCppApiIsListedAndRead() throws IOException {
    String library = System.getenv("MYOSTREAM_LIBLSL");
    assumeTrue(library != null, "set MYOSTREAM_LIBLSL to test Lab Streaming Layer");
    String name = "peer " + UUID.randomUUID();
    Path code =
        Files.writeString(
            folder.resolve("peer.cpp"),
            """
            #include <lsl_cpp.h>
            #include <thread>
            int main(int, char** args) {
              lsl::stream_outlet outlet(lsl::stream_info(args[1], "EMG", 2, 500, lsl::cf_int16));
              outlet.wait_for_consumers(300);
              auto due = std::chrono::steady_clock::now();
              for (short n = 0; n < 30000; n += 2) {
                short chunk[] = {n, short(-n), short(n + 1), short(-n - 1)};
                outlet.push_chunk_multiplexed(chunk, 4);
                std::this_thread::sleep_until(due += std::chrono::milliseconds(4));
              }
            }
            """);
    Path peer = folder.resolve("peer");
    try (Program compiler =
        Program.outside(
            "/usr/bin/g++",
            code,
            "-o",
            peer,
            "-I" + library + "/../include",
            "-L" + library,
            "-llsl",
            "-pthread")) {
      assertThat(compiler.exitCode()).as(compiler::err).isZero();
    }
    Path loopback =
        Files.writeString(
            folder.resolve("lsl_api.cfg"),
            """
            [ports]
            IPv6 = disable
            [multicast]
            ResolveScope = machine
            ListenAddress = 127.0.0.1
            MachineAddresses = {127.0.0.1}
            [lab]
            KnownPeers = {127.0.0.1}
            """);
    try (Program outlet =
        new Program(
            Map.of("LSLAPICFG", loopback.toString(), "LD_LIBRARY_PATH", library),
            List.of(peer.toString(), name))) {
      outlet.awaitThat(
          () -> Program.json("connect", "lsl:").findValuesAsText("name").contains(name));
      try (Program connect = connect("lsl:" + name, "lsl-peer", "")) {
        connect.awaitThat(() -> connect.err().contains("2 channels at 500 Hz"));
        // The peer stamps each chunk by its clock, so a busy machine can make a gap.
        Signal got =
            Signal.join(
                ConnectedFrames.read(SharedSystem.TOPICS, "lsl-peer", 1000).stream()
                    .map(frame -> new Signal(Frames.values(frame)))
                    .toList());

        assertThat(IntStream.range(0, got.length()))
            .allMatch(i -> got.channel(0)[i] == i && got.channel(1)[i] == -i);
      }
    }
  }
}
