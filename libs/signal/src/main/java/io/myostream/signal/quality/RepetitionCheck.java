package io.myostream.signal.quality;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioning;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How well one prompted repetition was made.
 *
 * @param level the root mean square of its filtered samples
 * @param problem what makes it poor; empty if nothing does
 */
public record RepetitionCheck(float level, String problem) {
  private static final int PARTS = 3;

  /** A held gesture varies less than this from one third to another. */
  private static final double UNSTEADY = 2.5;

  private static final double ABOVE_REST = 1.3;

  /**
   * Judges the samples from {@code start} on. Those before let the filters settle.
   *
   * @param restLevel the level of rest in the same session; 0 if unknown
   */
  public static RepetitionCheck of(
      Signal raw, int start, double rateHz, boolean rest, double restLevel) {
    Signal filtered =
        Conditioning.parse(Conditioning.defaultFilters(rateHz, 0), 1)
            .open(raw.channels(), rateHz)
            .apply(raw);
    int length = raw.length() - start;
    float level = new Window(filtered, start, length).level();
    ChannelMonitor monitor =
        new ChannelMonitor(
            raw.channels(),
            rateHz,
            QualityLimits.DEFAULTS,
            rest ? Double.POSITIVE_INFINITY : restLevel);
    monitor.push(raw.slice(start, raw.length()));
    List<ChannelMonitor.Fault> faults = monitor.faults(length);
    if (!faults.isEmpty()) {
      return new RepetitionCheck(
          level,
          faults.stream().map(ChannelMonitor.Fault::toString).collect(Collectors.joining(", ")));
    }
    DoubleSummaryStatistics parts =
        IntStream.range(0, PARTS)
            .mapToDouble(
                part ->
                    new Window(filtered, start + part * (length / PARTS), length / PARTS).level())
            .summaryStatistics();
    if (parts.getMax() > UNSTEADY * parts.getMin()) {
      return new RepetitionCheck(
          level,
          rest ? "the arm moved during rest" : "the gesture was not held all the way through");
    }
    return new RepetitionCheck(
        level,
        !rest && level < ABOVE_REST * restLevel ? "the gesture was barely stronger than rest" : "");
  }
}
