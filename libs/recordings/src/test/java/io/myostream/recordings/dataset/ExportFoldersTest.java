package io.myostream.recordings.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportFoldersTest {
  @TempDir Path folder;

  private static Map<RecordingInfo, RecordingSource> simulated(Content... contents) {
    Map<RecordingInfo, RecordingSource> recordings = new LinkedHashMap<>();
    for (Content content : contents) {
      Recording one = new SimulatedDataset(1, 2, 100).of(content).sources("simulated-1").get(1);
      recordings.put(one.info(), one);
    }
    return recordings;
  }

  @Test
  void oneKindOfRecordingIsOneDataset() throws IOException {
    assertThat(ExportFolders.write(folder, simulated(Content.GESTURES), done -> {}))
        .containsExactly(folder);
    assertThat(ExportFolders.datasetsIn(folder)).containsExactly(folder);
  }

  @Test
  void severalKindsReadBackWithTheirKindsAndTargets() throws IOException {
    ExportFolders.write(
        folder,
        simulated(Content.GESTURES, Content.BRIEF, Content.BACKGROUND, Content.TRACKING),
        done -> {});

    assertThat(ExportFolders.datasetsIn(folder))
        .map(path -> FileDataset.open(path, Map.of()).load("simulated-1").get(0).info())
        .map(info -> info.kind().word() + info.targets().names())
        .containsExactly("background[]", "brief[]", "held[]", "held[wrist, hand]");
  }
}
