package io.myostream.examples;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Publishes an armband's samples. Put your driver in place of {@link #readArmband}. */
public final class ExampleGateway {
  private static final int CHANNELS = 8;
  private static final double RATE_HZ = 1000;
  private static final int FRAME_SAMPLES = 20;
  private static final Random NOISE = new Random();

  private ExampleGateway() {}

  /** Takes Kafka's address and the device's id. */
  public static void main(String... args) throws ExecutionException, InterruptedException {
    String device = args[1];
    // New whenever the count of samples starts again.
    String session = UUID.randomUUID().toString();
    try (KafkaProducer<String, byte[]> kafka =
        new KafkaProducer<>(
            // It waits for Kafka through an outage of any length.
            Map.of(
                "bootstrap.servers",
                args[0],
                "linger.ms",
                0,
                "max.block.ms",
                Long.MAX_VALUE,
                "delivery.timeout.ms",
                Integer.MAX_VALUE),
            new StringSerializer(),
            new ByteArraySerializer())) {
      for (long first = 0; true; first += FRAME_SAMPLES) {
        EmgFrame frame =
            new EmgFrame(
                device,
                session,
                first,
                RATE_HZ,
                CHANNELS,
                SampleEncoding.INT16,
                readArmband(),
                1.0,
                "uV",
                Micros.now());
        kafka.send(new ProducerRecord<>("emg.frames", device, Codec.FRAME.encode(frame))).get();
      }
    }
  }

  /** Simulated noise, at about the pace of a real device. */
  private static ByteBuffer readArmband() {
    LockSupport.parkNanos((long) (1e9 * FRAME_SAMPLES / RATE_HZ));
    ByteBuffer samples =
        ByteBuffer.allocate(Short.BYTES * CHANNELS * FRAME_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    while (samples.hasRemaining()) {
      samples.putShort((short) (12 * NOISE.nextGaussian()));
    }
    return samples.flip();
  }
}
