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
 * @param code the kind of problem, for programs; empty if there is none
 * @param channelLevels the level of each channel
 */
public record RepetitionCheck(float level, String problem, String code, List<Float> channelLevels) {
  private static final int PARTS = 3;

  /** A held gesture varies less than this from one third to another. */
  private static final double UNSTEADY = 2.5;

  private static final double ABOVE_REST = 1.3;

  /** What the wearer was asked for. */
  public enum Asked {
    REST,
    HOLD,
    BRIEF_GESTURE,
    TRACKING,
    /** Everyday activity, in which nothing counts as a fault. */
    ACTIVITY
  }

  public RepetitionCheck {
    channelLevels = List.copyOf(channelLevels);
  }

  /** A check with no code, and no level for each channel. */
  public RepetitionCheck(float level, String problem) {
    this(level, problem, "", List.of());
  }

  /**
   * Judges rest or a held gesture, from sample {@code start} on. Those before let the filters
   * settle.
   *
   * @param restLevel the level of rest in the same session; 0 if unknown
   */
  public static RepetitionCheck of(
      Signal raw, int start, double rateHz, boolean rest, double restLevel) {
    return of(raw, start, rateHz, false, rest ? Asked.REST : Asked.HOLD, restLevel);
  }

  /** The same for whatever was asked for. A signal that is an {@code envelope} is not filtered. */
  public static RepetitionCheck of(
      Signal raw, int start, double rateHz, boolean envelope, Asked asked, double restLevel) {
    Signal filtered =
        Conditioning.parse(envelope ? "none" : Conditioning.defaultFilters(rateHz, 0), 1)
            .open(raw.channels(), rateHz)
            .apply(raw)
            .slice(start, raw.length());
    RepetitionCheck good =
        new RepetitionCheck(
            level(filtered),
            "",
            "",
            IntStream.range(0, raw.channels())
                .mapToObj(c -> level(new Signal(filtered.channel(c))))
                .toList());
    if (asked == Asked.ACTIVITY) {
      return good;
    }
    ChannelMonitor monitor =
        new ChannelMonitor(
            raw.channels(),
            rateHz,
            QualityLimits.DEFAULTS,
            asked == Asked.REST ? Double.POSITIVE_INFINITY : restLevel);
    monitor.push(raw.slice(start, raw.length()));
    List<ChannelMonitor.Fault> faults = monitor.faults(filtered.length());
    if (!faults.isEmpty()) {
      return good.but(
          "bad-signal",
          faults.stream().map(ChannelMonitor.Fault::toString).collect(Collectors.joining(", ")));
    }
    if (asked == Asked.BRIEF_GESTURE) {
      return Burst.findInFiltered(filtered, rateHz).isPresent()
          ? good
          : good.but("not-found", Burst.NOT_FOUND);
    }
    if (asked == Asked.REST) {
      return isSteady(filtered) ? good : good.but("moved", "the arm moved during rest");
    }
    if (asked == Asked.HOLD && !isSteady(filtered)) {
      return good.but("unsteady", "the gesture was not held all the way through");
    }
    return good.level < ABOVE_REST * restLevel
        ? good.but("weak", "the gesture was barely stronger than rest")
        : good;
  }

  private static float level(Signal signal) {
    return new Window(signal, 0, signal.length()).level();
  }

  private static boolean isSteady(Signal filtered) {
    int length = filtered.length() / PARTS;
    DoubleSummaryStatistics parts =
        IntStream.range(0, PARTS)
            .mapToDouble(part -> new Window(filtered, part * length, length).level())
            .summaryStatistics();
    return !(parts.getMax() > UNSTEADY * parts.getMin());
  }

  private RepetitionCheck but(String kind, String words) {
    return new RepetitionCheck(level, words, kind, channelLevels);
  }
}
