package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelChunk;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Gives devices a model each. An upload's trial run takes a second, so the copies go straight to
 * the topics.
 */
final class ModelCopies {
  private static final int CHUNK_BYTES = 512 << 10;

  private ModelCopies() {}

  /**
   * Deploys to a range of devices. Each copy has its own id, and so its own session of ONNX
   * Runtime.
   */
  static void deploy(SystemUnderTest system, Workload workload, int from, int to) {
    try (KafkaProducer<String, byte[]> producer = system.route().producer()) {
      IntStream.range(from, to).forEach(device -> publish(producer, workload, id(device)));
    }
    system.deploy(workload, from, to, ModelCopies::id);
  }

  static String id(int device) {
    return "copy-" + device;
  }

  private static void publish(
      KafkaProducer<String, byte[]> producer, Workload workload, String id) {
    byte[] onnx = workload.onnx();
    String sha256 = Sha256.of(onnx);
    int count = (onnx.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
    long firstOffset = Long.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      ByteBuffer data =
          ByteBuffer.wrap(
              onnx, i * CHUNK_BYTES, Math.min(CHUNK_BYTES, onnx.length - i * CHUNK_BYTES));
      firstOffset =
          Math.min(
              firstOffset,
              store(
                  producer,
                  new ProducerRecord<>(
                      Topic.MODELS.under("emg"),
                      0,
                      id + "/" + i,
                      Codec.MODEL_CHUNK.encode(new ModelChunk(id, i, count, sha256, data)))));
    }
    ModelEntry entry =
        new ModelEntry(
            id,
            id,
            workload.card().toJson(),
            (long) onnx.length,
            sha256,
            new ChunkLocation(0, firstOffset, count),
            Micros.now(),
            List.of(),
            "",
            List.of());
    store(
        producer,
        new ProducerRecord<>(Topic.MODELS_INDEX.under("emg"), id, Codec.MODEL_ENTRY.encode(entry)));
  }

  /** Returns the record's offset. */
  private static long store(
      KafkaProducer<String, byte[]> producer, ProducerRecord<String, byte[]> record) {
    try {
      return producer.send(record).get().offset();
    } catch (ExecutionException e) {
      throw new IllegalStateException("Kafka did not store a model", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
