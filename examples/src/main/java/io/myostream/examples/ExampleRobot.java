package io.myostream.examples;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Micros;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Follows one device's gestures, and rests when they are old or stop. Put your motors in {@link
 * #drive}.
 */
public final class ExampleRobot {
  private static final String TOPIC = "emg.gestures";
  private static final long MAX_AGE_MICROS = 500_000;

  private static boolean stopped;

  private ExampleRobot() {}

  /** Takes Kafka's address and the device's id. */
  public static void main(String... args) {
    // A signal ends the program without running the finally block.
    Runtime.getRuntime().addShutdownHook(new Thread(ExampleRobot::stop));
    try (KafkaConsumer<String, byte[]> kafka =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", args[0]),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      // No group and no stored offset: a robot wants only what happens from now on.
      List<TopicPartition> partitions =
          kafka.partitionsFor(TOPIC).stream()
              .map(one -> new TopicPartition(TOPIC, one.partition()))
              .toList();
      kafka.assign(partitions);
      kafka.seekToEnd(partitions);
      Gesture latest = null;
      long arrivedAtNanos = 0;
      while (true) {
        for (ConsumerRecord<String, byte[]> record : kafka.poll(Duration.ofMillis(50))) {
          if (args[1].equals(record.key())) {
            latest = Codec.GESTURE.decode(record.value());
            arrivedAtNanos = System.nanoTime();
          }
        }
        long heldMicros = (System.nanoTime() - arrivedAtNanos) / 1000;
        if (latest == null || ageMicros(latest, Micros.now(), heldMicros) > MAX_AGE_MICROS) {
          drive("rest", 0, "TIMEOUT");
        } else {
          drive(latest.getGesture(), latest.getIntensity(), latest.getState().name());
        }
      }
    } finally {
      stop();
    }
  }

  /**
   * The age of the signal behind a gesture. It is never less than its age when it was decided plus
   * the time that it has been held here, so a clock that is behind cannot keep a movement going.
   */
  static long ageMicros(Gesture gesture, long nowMicros, long heldMicros) {
    long now = Math.max(nowMicros, gesture.getDecidedAtMicros() + heldMicros);
    return Math.max(heldMicros, now - gesture.getReceivedAtMicros() + gesture.getDelayMicros());
  }

  private static synchronized void stop() {
    drive("rest", 0, "STOPPED");
    stopped = true;
  }

  private static synchronized void drive(String gesture, float intensity, String state) {
    if (!stopped) {
      System.out.println(gesture + " " + intensity + " " + state);
    }
  }
}
