package io.myostream.benchmarks.micro;

import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.dataset.FileDataset;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Shows how the processor time to read a file grows with its length. It takes two folders with
 * files of the same names, short ones and long ones.
 */
public final class ReaderBenchmark {
  private static final int ROUNDS = 3;

  private record Cost(long samples, double seconds) {}

  private ReaderBenchmark() {}

  /**
   * Prints a line for each file, with the best of a few readings. The long file warms the JVM up.
   */
  @SuppressWarnings("SystemOut")
  public static void main(String[] folders) throws IOException {
    if (folders.length != 2) {
      throw new IllegalArgumentException("give a folder of short files, and one of long files");
    }
    try (Stream<Path> files = Files.list(Path.of(folders[0]))) {
      for (Path small : files.sorted().toList()) {
        Cost longer = best(Path.of(folders[1]).resolve(small.getFileName()));
        Cost shorter = best(small);
        System.out.printf(
            Locale.ROOT,
            "%-12s %9d samples %7.3f s   %9d samples %7.3f s   %4.1f times as long%n",
            small.getFileName(),
            shorter.samples(),
            shorter.seconds(),
            longer.samples(),
            longer.seconds(),
            longer.seconds() / shorter.seconds());
      }
    }
  }

  private static Cost best(Path file) {
    Cost best = read(file);
    for (int round = 1; round < ROUNDS; round++) {
      Cost next = read(file);
      best = next.seconds() < best.seconds() ? next : best;
    }
    return best;
  }

  private static Cost read(Path file) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long samples = 0;
    try (FileDataset dataset = FileDataset.open(file, Map.of())) {
      for (String subject : dataset.subjects()) {
        for (RecordingSource source : dataset.sources(subject)) {
          samples += source.stream(block -> {}).samples();
        }
      }
    }
    return new Cost(
        samples, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9);
  }
}
