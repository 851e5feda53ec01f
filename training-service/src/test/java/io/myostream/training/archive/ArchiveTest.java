package io.myostream.training.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.platform.kafka.InMemoryChunks;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Targets;
import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import io.myostream.training.InMemoryService;
import jakarta.ws.rs.NotFoundException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchiveTest extends InMemoryService {
  private final Recording recording = recording("ada", 1, "rest", "close-hand");
  private final byte[] samples = recording.signal().toBytes();

  private String announce() {
    return archive.begin(recording.info(), Sha256.of(samples), null).getRecordingId();
  }

  @Test
  void anUploadIsListedOnlyOnceItsSamplesMatchWhatWasAnnounced() {
    String id = announce();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> archive.complete(id))
        .withMessageContaining("has not been uploaded");
    archive.write(id, Track.Part.SAMPLES, 0, new byte[samples.length]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> archive.complete(id))
        .withMessageContaining("SHA-256");
    assertThat(archive.list("ada")).isEmpty();

    archive.write(id, Track.Part.SAMPLES, 0, samples);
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
    archive.write(id, Track.Part.SAMPLES, 0, samples);
    recordingTable.raceNextUpdate(() -> archive.erase(entry -> true));

    assertThatExceptionOfType(NotFoundException.class).isThrownBy(() -> archive.complete(id));
    assertThat(recordingTable.view()).isEmpty();
  }

  @Test
  void targetsRingAndKindComeBackAsTheyWereStored() {
    Recording tracked = tracked("bo");
    Signal targets = tracked.targets().orElseThrow();
    targets.channel(0)[7] = Float.NaN;
    RecordingInfo info = tracked.info().withRing(true).withKind(RecordingKind.BRIEF);

    Recording loaded =
        archive.load(archive.store(new Recording(info, tracked.signal(), targets), null, 0));

    assertThat(loaded.info()).isEqualTo(info);
    assertThat(loaded.targets().orElseThrow().toBytes()).isEqualTo(targets.toBytes());
  }

  @Test
  void importingAgainAddsOrReplacesTargetsButNeverDropsThem() {
    Recording tracked = tracked("bo");
    Recording bare = new Recording(tracked.info().withTargets(Targets.NONE), tracked.signal());
    Signal wrist = new Signal(tracked.targets().orElseThrow().channel(0));
    Targets onlyWrist = new Targets(List.of("wrist"), tracked.info().targets().spans());
    String id = archive.store(bare, null, 0);

    archive.store(tracked, null, 0);
    archive.store(bare, null, 0);
    assertThat(archive.load(id).targets()).isEqualTo(tracked.targets());
    archive.store(
        new Recording(tracked.info().withTargets(onlyWrist), tracked.signal(), wrist), null, 0);

    assertThat(archive.list("bo")).hasSize(1);
    assertThat(archive.load(id).targets()).contains(wrist);
  }

  @Test
  void targetsThatAreStillBeingUploadedAreNotTrainedOn() {
    Recording tracked = tracked("bo");
    String id =
        archive.store(
            new Recording(tracked.info().withTargets(Targets.NONE), tracked.signal()), null, 0);

    archive.begin(tracked.info(), Sha256.of(tracked.signal().toBytes()), Sha256.of(new byte[1]));

    assertThat(archive.load(id).targets()).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> archive.complete(id))
        .withMessageContaining("of the targets of");
  }
}
