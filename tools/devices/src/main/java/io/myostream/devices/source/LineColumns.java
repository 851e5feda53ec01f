package io.myostream.devices.source;

import io.myostream.recordings.table.LiveColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which numbers of a line are signal. The user's choice decides first, then names, then the first
 * samples.
 *
 * @param signal the columns that are channels
 * @param counter the column that counts samples, or -1
 * @param clock a column that was taken for a time stamp only because it kept rising, or -1
 */
record LineColumns(List<Integer> signal, int counter, int clock) {
  private static final int MIN_ROWS = 8;

  static LineColumns of(List<String> names, List<double[]> rows, List<String> wanted) {
    List<Integer> chosen =
        wanted.isEmpty()
            ? List.of()
            : Arrays.stream(ChosenChannels.find(wanted, names)).boxed().toList();
    List<LiveColumns.Kind> kinds = names.stream().map(LiveColumns::kind).toList();
    List<Integer> signal = new ArrayList<>();
    int counter = -1;
    int clock = -1;
    for (int c = 0; c < names.size() && names.size() > 1; c++) {
      LiveColumns.Kind kind = kinds.get(c);
      boolean unknown = kind == LiveColumns.Kind.UNKNOWN;
      double[] steps = steps(rows, c);
      if (chosen.contains(c) || kind == LiveColumns.Kind.EMG || kind == LiveColumns.Kind.CHANNEL) {
        signal.add(c);
      } else if ((unknown || kind == LiveColumns.Kind.COUNTER) && counts(steps)) {
        counter = counter < 0 ? c : counter;
      } else if (unknown && keepsTime(steps)) {
        clock = c;
      } else if (unknown && !kinds.contains(LiveColumns.Kind.EMG)) {
        signal.add(c);
      }
    }
    if (chosen.isEmpty() && signal.isEmpty()) {
      return new LineColumns(IntStream.range(0, names.size()).boxed().toList(), -1, -1);
    }
    return new LineColumns(chosen.isEmpty() ? signal : chosen, counter, clock);
  }

  /** The first row is left out, since it may be cut. */
  private static double[] steps(List<double[]> rows, int column) {
    return IntStream.range(2, rows.size())
        .mapToDouble(i -> rows.get(i)[column] - rows.get(i - 1)[column])
        .toArray();
  }

  /** Milliseconds at 1 kHz also go up by one, but they repeat now and then. */
  private static boolean counts(double[] steps) {
    return steps.length >= MIN_ROWS
        && Arrays.stream(steps).noneMatch(step -> step == 0)
        && Arrays.stream(steps).filter(step -> step == 1).count() >= 0.8 * steps.length;
  }

  /**
   * It never falls, and it rises in each quarter of the rows, where a resting envelope would not.
   */
  private static boolean keepsTime(double[] steps) {
    int quarter = steps.length / 4;
    return steps.length >= MIN_ROWS
        && Arrays.stream(steps).filter(step -> step < 0).count() <= steps.length / 100
        && IntStream.range(0, 4)
            .allMatch(
                q -> Arrays.stream(steps, q * quarter, (q + 1) * quarter).anyMatch(s -> s > 0))
        && (Arrays.stream(steps).filter(step -> step > 0).count() >= 0.2 * steps.length
            || Arrays.stream(steps).noneMatch(step -> step < 0));
  }
}
