package io.myostream.benchmarks.connect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.myostream.benchmarks.system.SystemUnderTest;
import io.myostream.devices.link.Link;
import io.myostream.devices.link.SocketLink;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * Runs {@code connect} as a process of its own on lines of numbers, the source that costs most to
 * read. Times run from when a frame's last line was written to the device's port.
 */
public final class ConnectBenchmark {
  private static final int WARM_UP_SECONDS = 15;
  private static final int SECONDS = 20;
  private static final int START_MILLIS = 60_000;
  private static final long MAX_MICROS = 60_000_000;

  /**
   * One device.
   *
   * @param frameMs the median length of a frame
   * @param addedP50Ms until the frame has left {@code connect} for the server
   * @param storedP50Ms until it has been read from the topic of frames
   * @param cores the processor time of the whole process, for each second of signal
   * @param missingSamples those that were written and never reached the topic
   */
  public record Row(
      int channels,
      int rateHz,
      double frameMs,
      double addedP50Ms,
      double addedP99Ms,
      double storedP50Ms,
      double cores,
      long missingSamples) {}

  private final SystemUnderTest system;
  private final int channels;
  private final int rateHz;
  private final String device;
  private final long warmUpSamples;
  private final AtomicLongArray writtenNanos;
  private final Histogram lengths = new ConcurrentHistogram(MAX_MICROS, 3);
  private final Histogram added = new ConcurrentHistogram(MAX_MICROS, 3);
  private final Histogram stored = new Histogram(MAX_MICROS, 3);

  private ConnectBenchmark(SystemUnderTest system, int channels, int rateHz) {
    this.system = system;
    this.channels = channels;
    this.rateHz = rateHz;
    device = "connect-" + channels;
    warmUpSamples = (long) WARM_UP_SECONDS * rateHz;
    writtenNanos = new AtomicLongArray((WARM_UP_SECONDS + SECONDS) * rateHz);
  }

  /**
   * Measures a small device and a large one.
   *
   * @param command the words that start {@code myostream}
   */
  public static List<Row> run(SystemUnderTest system, List<String> command, Consumer<String> notes)
      throws IOException {
    notes.accept("8 channels at 1 kHz");
    Row small = new ConnectBenchmark(system, 8, 1000).measure(command);
    notes.accept("64 channels at 2 kHz");
    return List.of(small, new ConnectBenchmark(system, 64, 2000).measure(command));
  }

  private Row measure(List<String> command) throws IOException {
    List<byte[]> lines = secondOfLines();
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        FrameTap tap = new FrameTap(URI.create(system.url()).getPort(), one -> time(one, added));
        KafkaConsumer<String, byte[]> topic = system.route().tail(system.route().frames())) {
      List<String> words = new ArrayList<>(command);
      words.addAll(List.of("connect", "tcp:127.0.0.1:" + port.getLocalPort(), "--device", device));
      words.addAll(List.of("--rate", String.valueOf(rateHz), "--server", tap.url()));
      Process connect =
          new ProcessBuilder(words)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      port.setSoTimeout(START_MILLIS);
      try (Link link = new SocketLink(port.accept(), "connect")) {
        CompletableFuture<Double> cores =
            CompletableFuture.supplyAsync(
                () -> write(lines, link, connect), work -> new Thread(work, "device").start());
        long missing = writtenNanos.length() - readUntil(cores, topic);
        return new Row(
            channels,
            rateHz,
            millis(lengths, 50),
            millis(added, 50),
            millis(added, 99),
            millis(stored, 50),
            cores.join(),
            missing);
      } finally {
        connect.destroyForcibly();
      }
    }
  }

  /** Values of four digits, as a 12-bit converter's are. */
  private List<byte[]> secondOfLines() {
    Signal signal = new SimulatedArm(1, 1, channels, rateHz).next(rateHz);
    return IntStream.range(0, rateHz)
        .mapToObj(
            i ->
                IntStream.range(0, channels)
                    .mapToObj(c -> String.valueOf(2048 + Math.round(signal.channel(c)[i])))
                    .collect(Collectors.joining(",", "", "\r\n"))
                    .getBytes(US_ASCII))
        .toList();
  }

  /** Writes each line when it is due, and returns the cores that the reader took once warm. */
  private double write(List<byte[]> lines, Link link, Process connect) {
    long start = System.nanoTime();

    Duration usedWhenWarm = Duration.ZERO;
    try {
      for (int i = 0; i < writtenNanos.length(); i++) {
        if (i == warmUpSamples) {
          usedWhenWarm = used(connect);
        }
        LockSupport.parkNanos(start + 1_000_000_000L * i / rateHz - System.nanoTime());
        writtenNanos.set(i, System.nanoTime());
        link.write(lines.get(i % lines.size()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (double) used(connect).minus(usedWhenWarm).toNanos() / 1e9 / SECONDS;
  }

  private static Duration used(Process process) {
    return process
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> new IllegalStateException("connect has stopped"));
  }

  /** Reads frames until the device has ended and the topic is quiet. Returns their samples. */
  private long readUntil(CompletableFuture<?> ended, KafkaConsumer<String, byte[]> topic) {
    // A frame that was sent again counts once.
    BitSet samples = new BitSet();
    for (boolean over = false; !over; ) {
      over = ended.isDone();
      for (ConsumerRecord<String, byte[]> record : topic.poll(Duration.ofSeconds(2))) {
        EmgFrame frame = Codec.FRAME.decode(record.value());
        over = false;
        if (frame.getDeviceId().equals(device)) {
          if (time(frame, stored)) {
            lengths.recordValue(1_000_000L * samplesOf(frame) / rateHz);
          }
          samples.set(
              (int) frame.getFirstSample(), (int) frame.getFirstSample() + samplesOf(frame));
        }
      }
    }
    return samples.cardinality();
  }

  private int samplesOf(EmgFrame frame) {
    return frame.getSamples().remaining() / Float.BYTES / channels;
  }

  /** Records how long ago the frame's last line was written, unless that was in the warm-up. */
  private boolean time(EmgFrame frame, Histogram into) {
    int last = (int) frame.getFirstSample() + samplesOf(frame) - 1;
    if (last >= warmUpSamples) {
      into.recordValue(Math.min(MAX_MICROS, (System.nanoTime() - writtenNanos.get(last)) / 1000));
    }
    return last >= warmUpSamples;
  }

  private static double millis(Histogram micros, double percentile) {
    return (double) micros.getValueAtPercentile(percentile) / 1000;
  }
}
