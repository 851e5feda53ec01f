package io.myostream.cli.option;

import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The {@code --seeds} option. */
public final class SeedsOption {
  private static final int MAX_SEEDS = 100;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description =
          "Repeat with this many seeds, counting up from --seed, and average (default: 1).")
  int count = 1;

  /** The seeds, from this one. */
  public List<Long> from(long first) {
    if (count < 1 || count > MAX_SEEDS) {
      throw new IllegalArgumentException("--seeds must be 1 to " + MAX_SEEDS + ", got " + count);
    }
    return IntStream.range(0, count).mapToObj(more -> first + more).toList();
  }
}
