package io.myostream.recordings.table;

import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.TargetTrack;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a table's target columns. A slower target either leaves cells empty between its values, or
 * has a time column of its own to its left and ends early.
 */
final class TableTargets {
  private final NumberStyle numbers;
  private final List<Target> targets = new ArrayList<>();
  private final Clock signalClock;
  private long rows;

  private record Target(int column, TargetTrack track, Clock clock) {}

  TableTargets(Columns columns, NumberStyle numbers, SampleCollector samples) {
    this.numbers = numbers;
    signalClock = new Clock(timeLeftOf(columns, columns.first(Role.SIGNAL)));
    columns
        .targets()
        .forEach(
            (column, name) ->
                targets.add(
                    new Target(
                        column, samples.target(name), new Clock(timeLeftOf(columns, column)))));
  }

  private static int timeLeftOf(Columns columns, int column) {
    return columns.all(Role.TIME).stream().filter(c -> c < column).reduce(-1, Math::max);
  }

  boolean isEmpty() {
    return targets.isEmpty();
  }

  /** Takes the next row, whether or not it has signal: a faster target outlasts the signal. */
  void accept(List<String> row) {
    if (!targets.isEmpty()) {
      signalClock.accept(row);
      for (Target target : targets) {
        target.track().add(numbers.parse(TableHead.cell(row, target.column())));
        target.clock().accept(row);
      }
      rows++;
    }
  }

  /** Tells each target its pace, once all rows are read. */
  void finish(int samplesPerRow) {
    for (Target target : targets) {
      double stride = target.clock().step() / signalClock.step();
      boolean ownClock = target.clock().column != signalClock.column;
      target
          .track()
          .setStride(
              samplesPerRow * (ownClock && stride > 0 && Double.isFinite(stride) ? stride : 1));
    }
  }

  /** How far a time column moves in a row. */
  private final class Clock {
    private final int column;
    private double first = Double.NaN;
    private double last = Double.NaN;
    private long firstRow;
    private long lastRow;

    Clock(int column) {
      this.column = column;
    }

    void accept(List<String> row) {
      double time = numbers.parse(TableHead.cell(row, column));
      if (Double.isNaN(first)) {
        first = time;
        firstRow = rows;
      } else if (time > first) {
        last = time;
        lastRow = rows;
      }
    }

    double step() {
      return (last - first) / (double) (lastRow - firstRow);
    }
  }
}
