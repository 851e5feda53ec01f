package io.myostream.benchmarks.load;

import io.myostream.benchmarks.Workload;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends frames on a fixed schedule, whatever the pipeline does, and times each gesture from when
 * its frame was due. The devices' frames are spread evenly over the 40 ms.
 */
public final class Load implements AutoCloseable {
  /**
   * A pipeline this far behind will not catch up, and more load would only take longer to drain.
   */
  private static final long HOPELESS_MICROS = 2_000_000;

  /** Longer than it takes to call a device lost. */
  private static final Duration QUIET = Duration.ofMillis(400);

  /**
   * How a run goes.
   *
   * @param joinSeconds the devices start one by one over this time
   * @param settleSeconds then nothing counts for this long
   */
  public record Plan(int devices, double joinSeconds, double settleSeconds, double seconds) {}

  private final Route route;
  private final Workload workload;
  private final KafkaProducer<String, byte[]> producer;
  private final KafkaConsumer<String, byte[]> consumer;
  private volatile long answeredUpToMicros;

  /** Connects to a pipeline. */
  public Load(Route route, Workload workload) {
    this.route = route;
    this.workload = workload;
    producer = route.producer();
    producer.partitionsFor(route.frames());
    consumer = route.tail(route.gestures());
  }

  /** Runs a new session of each device, and returns once the pipeline has drained. */
  public Latencies run(Plan plan) {
    long joined = ticks(plan.joinSeconds());
    long firstWindow = workload.card().recipe().window() / workload.card().recipe().hop() - 1L;
    long first = joined + Math.max(firstWindow, ticks(plan.settleSeconds()));
    long end = first + ticks(plan.seconds());
    long start = Micros.now() + Workload.FRAME_MICROS;
    answeredUpToMicros = start;
    CompletableFuture<Void> sending =
        CompletableFuture.runAsync(
            () -> send(plan.devices(), start, joined, end),
            work -> new Thread(work, "send-frames").start());
    Latencies latencies = new Latencies();
    for (boolean over = false; !over; ) {
      boolean sent = sending.isDone();
      ConsumerRecords<String, byte[]> records = consumer.poll(QUIET);
      long now = Micros.now();
      long latest = answeredUpToMicros;
      for (ConsumerRecord<String, byte[]> record : records) {
        Gesture gesture = Codec.GESTURE.decode(record.value());
        long due = gesture.getCapturedAtMicros();
        latest = Math.max(latest, due);
        if (gesture.getState() != GestureState.LOST
            && due >= start + first * Workload.FRAME_MICROS) {
          latencies.add(now - due);
        }
      }
      answeredUpToMicros = latest;
      over = sent && records.isEmpty();
    }
    sending.join();
    latencies.expect((end - first) * plan.devices());
    return latencies;
  }

  private static long ticks(double seconds) {
    return Math.round(1e6 * seconds / Workload.FRAME_MICROS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A frame that fails shows as a missing gesture.
  private void send(int devices, long start, long joined, long end) {
    String session = Long.toString(start, Character.MAX_RADIX);
    List<String> ids = IntStream.range(0, devices).mapToObj(workload::device).toList();
    long now = 0;
    for (long tick = 0; tick < end && now - answeredUpToMicros < HOPELESS_MICROS; tick++) {
      for (int d = 0; d < devices; d++) {
        long index = tick - (joined == 0 ? 0 : d % joined);
        long due = start + tick * Workload.FRAME_MICROS + d * Workload.FRAME_MICROS / devices;
        while (now < due && (now = Micros.now()) < due) {
          LockSupport.parkNanos(1000 * (due - now));
        }
        if (index >= 0) {
          producer.send(
              new ProducerRecord<>(
                  route.frames(),
                  ids.get(d),
                  Codec.FRAME.encode(workload.frame(ids.get(d), session, index, due))));
        }
      }
    }
    producer.flush();
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }
}
