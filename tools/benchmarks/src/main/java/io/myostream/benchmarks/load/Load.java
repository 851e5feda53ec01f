package io.myostream.benchmarks.load;

import io.myostream.benchmarks.Workload;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * Sends frames on a fixed schedule, whatever the pipeline does, and times each gesture from when
 * its frame was due. The devices' frames are spread evenly over the 40 ms. A device keeps one
 * session, which pauses between runs.
 */
public final class Load implements AutoCloseable {
  /** Longer than it takes to call a device lost. */
  private static final Duration QUIET = Duration.ofMillis(400);

  /** Waking for each of many frames would take processor time from the pipeline. */
  private static final long MIN_PAUSE_MICROS = 250;

  /**
   * How a run goes.
   *
   * @param joinSeconds the devices start one by one over this time
   * @param settleSeconds then nothing counts for this long
   * @param hopelessSeconds it stops sending once the pipeline is this far behind
   */
  public record Plan(
      int devices,
      double joinSeconds,
      double settleSeconds,
      double seconds,
      double hopelessSeconds) {
    /** Gives up at a lag that no stall explains. */
    public Plan(int devices, double joinSeconds, double settleSeconds, double seconds) {
      this(devices, joinSeconds, settleSeconds, seconds, 2);
    }
  }

  private final Workload workload;
  private final Sender sender;
  private final GestureCheck check;
  private final KafkaConsumer<String, byte[]> consumer;
  private final String session = Long.toString(Micros.now(), Character.MAX_RADIX);
  private long[] framesSent = {};
  private volatile long answeredUpToMicros;

  /** Connects straight to a pipeline's topics, and checks its gestures. */
  public Load(Route route, Workload workload) {
    this(route, workload, route.sender(), GestureCheck.againstOffline(workload));
  }

  /** Connects to a pipeline through a sender, which it will close. */
  public Load(Route route, Workload workload, Sender sender, GestureCheck check) {
    this.workload = workload;
    this.sender = sender;
    this.check = check;
    consumer = route.tail(route.gestures());
  }

  /** Runs the first so many devices, and returns once the pipeline has drained. */
  public Latencies run(Plan plan) {
    return run(plan, () -> {});
  }

  /**
   * The same, calling {@code mark} on another thread as the time that counts begins and as it ends.
   */
  public Latencies run(Plan plan, Runnable mark) {
    // Another load may have used the topic meanwhile.
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    long joined = ticks(plan.joinSeconds());
    long firstWindow = workload.card().recipe().window() / workload.card().recipe().hop() - 1L;
    long first = joined + Math.max(firstWindow, ticks(plan.settleSeconds()));
    long end = first + ticks(plan.seconds());
    long start = Micros.now() + Workload.FRAME_MICROS;
    answeredUpToMicros = start;
    CompletableFuture<Void> sending =
        background("send-frames", () -> send(plan, start, joined, end));
    CompletableFuture<Void> marking =
        background(
            "mark-run",
            () -> {
              for (long tick : new long[] {first, end}) {
                for (long left;
                    (left = start + tick * Workload.FRAME_MICROS - Micros.now()) > 0
                        && !sending.isDone(); ) {
                  LockSupport.parkNanos(1000 * Math.min(left, QUIET.toMillis() * 1000));
                }
                mark.run();
              }
            });
    Latencies latencies = receive(sending, start + first * Workload.FRAME_MICROS);
    sending.join();
    marking.join();
    latencies.expect((end - first) * plan.devices());
    return latencies;
  }

  private static CompletableFuture<Void> background(String name, Runnable work) {
    return CompletableFuture.runAsync(work, task -> new Thread(task, name).start());
  }

  private Latencies receive(CompletableFuture<Void> sending, long countFromMicros) {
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
        if (gesture.getState() != GestureState.LOST && due >= countFromMicros) {
          latencies.add(now - due);
          if (!check.isRight(gesture)) {
            latencies.addWrong();
          }
        }
      }
      answeredUpToMicros = latest;
      over = sent && records.isEmpty();
    }
    return latencies;
  }

  private static long ticks(double seconds) {
    return Math.round(1e6 * seconds / Workload.FRAME_MICROS);
  }

  private void send(Plan plan, long start, long joined, long end) {
    int devices = plan.devices();
    String[] ids = IntStream.range(0, devices).mapToObj(workload::device).toArray(String[]::new);
    framesSent = Arrays.copyOf(framesSent, Math.max(devices, framesSent.length));
    long now = 0;
    for (long tick = 0;
        tick < end && (double) (now - answeredUpToMicros) < 1e6 * plan.hopelessSeconds();
        tick++) {
      for (int d = 0; d < devices; d++) {
        long due = start + tick * Workload.FRAME_MICROS + d * Workload.FRAME_MICROS / devices;
        while (now < due && (now = Micros.now()) < due) {
          LockSupport.parkNanos(1000 * Math.max(MIN_PAUSE_MICROS, due - now));
        }
        if (joined == 0 || tick >= d % joined) {
          sender.send(
              ids[d], Codec.FRAME.encode(workload.frame(ids[d], session, framesSent[d]++, due)));
        }
      }
    }
  }

  @Override
  public void close() {
    sender.close();
    consumer.close();
  }
}
