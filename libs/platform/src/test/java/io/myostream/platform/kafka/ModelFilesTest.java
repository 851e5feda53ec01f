package io.myostream.platform.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ModelFilesTest {
  private int crashAtChunk = -1;
  private Duration age = Duration.ZERO;
  private final InMemoryTable<ModelEntry> index = new InMemoryTable<>();
  private final InMemoryChunks chunks =
      new InMemoryChunks() {
        @Override
        public void write(Topic topic, String id, ChunkLocation at, int number, byte[] value) {
          super.write(topic, id, at, number, value);
          if (number == crashAtChunk) {
            throw new Unavailable("store a record", null);
          }
        }

        @Override
        protected long writtenAtMillis() {
          return super.writtenAtMillis() - age.toMillis();
        }
      };
  private final ModelFiles files = new ModelFiles(index, chunks);
  private final byte[] onnx = new byte[2 * Chunks.MAX_BYTES + 1];

  private ModelEntry publish(String subject) {
    return files.publish("mlp", new ModelFiles.Origin(subject, List.of(), "", List.of()), "", onnx);
  }

  private void crashWhilePublishing(String subject, int chunk) {
    crashAtChunk = chunk;
    assertThatThrownBy(() -> publish(subject)).isInstanceOf(Unavailable.class);
    crashAtChunk = -1;
  }

  @Test
  void aFileOfSeveralChunksComesBackWhole() {
    new Random(1).nextBytes(onnx);

    assertThat(files.read(publish("ada"))).isEqualTo(onnx);
    assertThat(chunks.keys(Topic.MODELS)).hasSize(3);
  }

  @Test
  void chunksThatACrashLeftWithoutAnEntryAreErasedWithTheirSubjectOnly() {
    crashWhilePublishing("bo", 0);
    List<String> bos = List.copyOf(chunks.keys(Topic.MODELS));
    crashWhilePublishing("ada", 2);
    assertThat(files.list()).isEmpty();

    assertThat(files.eraseUnlisted("ada")).isEqualTo(1);
    assertThat(chunks.keys(Topic.MODELS)).containsExactlyElementsOf(bos);
  }

  @Test
  void abandonedChunksGoWhoeverIsErasedButListedModelsStay() {
    ModelEntry listed = publish("ada");
    crashWhilePublishing("everyone", 1);
    age = Duration.ofDays(1);

    files.eraseUnlisted("ada");

    assertThat(chunks.keys(Topic.MODELS))
        .hasSize(3)
        .allMatch(key -> key.startsWith(listed.getModelId()));
  }

  @Test
  void theChunksOfAModelThatALaterReleaseListedAreNotTakenForAbandoned() {
    String id = publish("bo").getModelId();
    index.put(id, null);
    index.markUnreadable(id);
    age = Duration.ofDays(1);

    assertThat(files.eraseUnlisted("ada")).isZero();
    assertThatThrownBy(() -> files.require(id)).hasMessageContaining("a later release");
  }
}
