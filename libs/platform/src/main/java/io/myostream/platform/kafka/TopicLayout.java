package io.myostream.platform.kafka;

import io.myostream.schemas.Topic;
import org.apache.kafka.common.TopicPartition;

/** How keys are spread over a topic's partitions. The count may grow while a service runs. */
public interface TopicLayout {
  /** How many partitions the topic had when last asked. */
  int partitions(Topic topic);

  /** The partition that new records with this key go to. */
  TopicPartition partitionOf(Topic topic, String key);
}
