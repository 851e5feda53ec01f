package io.myostream.training.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.platform.kafka.InMemoryChunks;
import io.myostream.recordings.Recording;
import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.training.InMemoryService;
import jakarta.ws.rs.NotFoundException;
import org.junit.jupiter.api.Test;

class ArchiveTest extends InMemoryService {
  private final Recording recording = recording("ada", 1, "rest", "close-hand");
  private final byte[] samples = recording.signal().toBytes();

  private String announce() {
    return archive.begin(recording.info(), Sha256.of(samples)).getRecordingId();
  }

  @Test
  void anUploadIsListedOnlyOnceItsSamplesMatchWhatWasAnnounced() {
    String id = announce();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> archive.complete(id))
        .withMessageContaining("has not been uploaded");
    archive.write(id, 0, new byte[samples.length]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> archive.complete(id))
        .withMessageContaining("SHA-256");
    assertThat(archive.list("ada")).isEmpty();

    archive.write(id, 0, samples);
    archive.complete(id);

    assertThat(archive.load(id).info()).isEqualTo(recording.info());
    assertThat(archive.load(id).signal().toBytes()).isEqualTo(samples);
  }

  @Test
  void aChunkThatCrossesAnErasureIsNotLeftBehind() {
    InMemoryChunks slow =
        new InMemoryChunks() {
          @Override
          public void write(Topic topic, String id, ChunkLocation at, int index, byte[] value) {
            new Archive(recordingTable, this).erase(entry -> true);
            super.write(topic, id, at, index, value);
          }
        };

    assertThatExceptionOfType(NotFoundException.class)
        .isThrownBy(() -> new Archive(recordingTable, slow).store(recording, null, 0));
    assertThat(slow.keys(Topic.ARCHIVE)).isEmpty();
  }

  @Test
  void completingAnUploadDoesNotUndoAnErasure() {
    String id = announce();
    archive.write(id, 0, samples);
    recordingTable.raceNextUpdate(() -> archive.erase(entry -> true));

    assertThatExceptionOfType(NotFoundException.class).isThrownBy(() -> archive.complete(id));
    assertThat(recordingTable.view()).isEmpty();
  }
}
