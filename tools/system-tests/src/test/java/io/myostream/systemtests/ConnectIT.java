package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.devices.emulator.Emulator;
import io.myostream.devices.emulator.Faults;
import io.myostream.devices.emulator.Feed;
import io.myostream.devices.source.SourceAddress;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectIT {
  @TempDir Path folder;

  @Test
  void aMyosSignalReachesTheTopicAndTheRecordingAndItsProfileIsFilledIn() throws IOException {
    SourceAddress port = SourceAddress.parse("myo:" + folder.resolve("dongle"));
    float[][] counts = new float[8][100_000];
    Random random = new Random(1);
    for (float[] channel : counts) {
      IntStream.range(0, channel.length).forEach(i -> channel[i] = random.nextInt(-128, 128));
    }
    Signal played = new Signal(counts);
    Path file = folder.resolve("arm.csv");
    String device = "left arm/<myo>";
    try (Emulator myo =
            Emulator.start(port, Feed.of(played, 200, false), Faults.NONE, false, System.out);
        Program connect =
            Program.myostream(
                Tools.words(
                    "connect --mains 60 --server " + SharedSystem.SYSTEM.url(),
                    myo.source(),
                    "--device",
                    device,
                    "--record",
                    file))) {
      connect.awaitThat(() -> connect.err().contains("Reading the Myo"));
      ConnectedFrames.read(SharedSystem.TOPICS, device, 200);
      connect.process().destroy();
      connect.exitCode();

      Signal recorded = ConnectedFrames.recording(file).signal();
      assertThat(connect.err()).contains("Sent " + recorded.length() + " samples");
      assertThat(
              ConnectedFrames.joined(
                  ConnectedFrames.read(SharedSystem.TOPICS, device, recorded.length())))
          .isEqualTo(played.slice(0, recorded.length()))
          .isEqualTo(recorded);
    }
    JsonNode profile = SharedSystem.SYSTEM.json("profile", device);
    assertThat(Stream.of("ring", "envelope", "mainsHz").map(key -> profile.path(key).asText()))
        .containsExactly("true", "false", "60.0");
  }
}
