package io.myostream.training.label;

import io.myostream.schemas.EmgFrame;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Random access to the frames topic, for one thread. */
interface FrameLog {
  /** The offsets that a partition holds: from {@code start}, up to but without {@code end}. */
  record Range(long start, long end) {}

  /** What each partition holds now. */
  Map<Integer, Range> ranges();

  /** The partition that Java's clients choose for a device. Others hash its name otherwise. */
  int defaultPartition(String deviceId);

  /** The offset of the first record from a time on, or {@link Long#MAX_VALUE} if there is none. */
  long offsetAt(int partition, long atMillis);

  /** Hands over the records from one offset up to another, in order. */
  void read(int partition, long from, long to, Consumer<ConsumerRecord<String, byte[]>> reader);

  /** The frame in a record's value, or a refusal. */
  EmgFrame decode(byte[] value);
}
