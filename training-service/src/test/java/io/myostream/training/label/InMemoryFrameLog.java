package io.myostream.training.label;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.SampleEncoding;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** Two partitions of frames. A sample's value is its index, modulo 100. */
final class InMemoryFrameLog implements FrameLog {
  static final int FRAME_SAMPLES = 10;

  private final List<List<ConsumerRecord<String, byte[]>>> partitions =
      List.of(new ArrayList<>(), new ArrayList<>());
  long recordsRead;
  String deviceWithoutRegistry = "";

  void send(int partition, String device, String session, int firstFrame, int frames, Instant at) {
    List<ConsumerRecord<String, byte[]>> log = partitions.get(partition);
    for (long frame = firstFrame; frame < firstFrame + frames; frame++) {
      byte[] samples = new byte[FRAME_SAMPLES];
      for (int i = 0; i < FRAME_SAMPLES; i++) {
        samples[i] = (byte) ((frame * FRAME_SAMPLES + i) % 100);
      }
      byte[] value =
          Codec.FRAME.encode(
              new EmgFrame(
                  device,
                  session,
                  frame * FRAME_SAMPLES,
                  200.0,
                  1,
                  SampleEncoding.INT8,
                  ByteBuffer.wrap(samples),
                  1.0,
                  "",
                  0L));
      log.add(
          new ConsumerRecord<>(
              "frames",
              partition,
              log.size(),
              at.toEpochMilli(),
              TimestampType.LOG_APPEND_TIME,
              0,
              0,
              device,
              value,
              new RecordHeaders(),
              Optional.empty()));
    }
  }

  @Override
  public Map<Integer, Range> ranges() {
    return Map.of(
        0, new Range(0, partitions.get(0).size()), 1, new Range(0, partitions.get(1).size()));
  }

  @Override
  public int defaultPartition(String deviceId) {
    return 0;
  }

  @Override
  public long offsetAt(int partition, long atMillis) {
    return partitions.get(partition).stream()
        .filter(record -> record.timestamp() >= atMillis)
        .mapToLong(ConsumerRecord::offset)
        .findFirst()
        .orElse(Long.MAX_VALUE);
  }

  @Override
  public void read(
      int partition, long from, long to, Consumer<ConsumerRecord<String, byte[]>> reader) {
    recordsRead += to - from;
    partitions.get(partition).subList((int) from, (int) to).forEach(reader);
  }

  @Override
  public EmgFrame decode(byte[] value) {
    EmgFrame frame = Codec.FRAME.decode(value);
    if (frame.getDeviceId().equals(deviceWithoutRegistry)) {
      throw new Refusal(Refusal.Reason.NO_REGISTRY, "the registry is away");
    }
    return frame;
  }
}
