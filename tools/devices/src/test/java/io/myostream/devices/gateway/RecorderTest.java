package io.myostream.devices.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.devices.source.StreamInfo;
import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
  @TempDir Path folder;

  private final List<String> notices = new ArrayList<>();

  private static Frame frame(long first, Signal signal) {
    StreamInfo info =
        new StreamInfo("", Collections.nCopies(signal.channels(), "=x"), 0, "uV", Set.of());
    return new Frame(
        new Session("one", info, 17 / 0.0135), first, ByteBuffer.wrap(signal.toBytes()), 0);
  }

  private static Recording read(Path file) {
    FileDataset dataset = FileDataset.open(file, Map.of());
    return dataset.sources(dataset.subjects().get(0)).get(0).load();
  }

  @Test
  void theFileReadersGetTheSameSamplesRateAndUnitAndOtherChannelsGetAnotherFile() throws Exception {
    Signal two = new Signal(new float[] {1, -2.5f, 3e-7f}, new float[] {0, 0, 0});
    Signal one = new Signal(new float[] {4, 5, 6});
    Recorder recorder = new Recorder(folder.resolve("arm.csv"), new Notices(notices::add));
    List.of(frame(0, two), frame(40, two), frame(0, one)).forEach(recorder::add);
    recorder.end();
    recorder.run();

    Recording first = read(folder.resolve("arm.csv"));
    assertThat(first.signal()).isEqualTo(Signal.join(List.of(two, two)));
    assertThat(first.info().sampleRateHz()).isEqualTo(17 / 0.0135);
    assertThat(first.info().unit()).isEqualTo("uV");
    assertThat(read(folder.resolve("arm-2.csv")).signal()).isEqualTo(one);
    assertThat(notices).singleElement().asString().contains("arm-2.csv");
  }

  @Test
  void aFileThatExistsIsNeverReplaced() throws IOException {
    Path file = Files.writeString(folder.resolve("arm.csv"), "yesterday");

    assertThatThrownBy(() -> new Recorder(file, new Notices(notices::add)))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(file).hasContent("yesterday");
  }
}
