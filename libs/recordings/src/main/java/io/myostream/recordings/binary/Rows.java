package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.ColumnChoice;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Ramps;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.RowPacking;
import io.myostream.recordings.format.SampleClock;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.TargetColumns;
import io.myostream.recordings.format.TargetTrack;
import io.myostream.recordings.format.Units;
import io.myostream.recordings.table.ColumnNames;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes whole rows of a binary file, and passes on the chosen channels and any label column. */
final class Rows {
  /** How many rows are looked at to tell what a column is. */
  static final int FIRST_ROWS = 600;

  private final SampleCollector samples;
  private final Reading reading;
  private final RowPacking packing;
  private final double[] factors;
  private @Nullable SampleClock clock;
  private int clockColumn;
  private final int[] channels;
  private final double[] sample;
  private final int label;
  private final int repetition;
  private final Map<Integer, TargetTrack> targets = new LinkedHashMap<>();
  private double lastLabel = Double.NaN;
  private String labelText = "";

  /**
   * Describes the columns to the reading.
   *
   * @param isSignal the columns of signal, unless the manifest names others
   */
  Rows(
      List<String> names,
      List<String> units,
      IntPredicate isSignal,
      Manifest manifest,
      Reading reading,
      SampleCollector samples) {
    this.samples = samples;
    this.reading = reading;
    reading.applied(ReadOption.CHOICE_OF_COLUMNS, ReadOption.LABEL_COLUMN);
    label = one(manifest.labelColumn(), names);
    repetition = one(manifest.repetitionColumn(), names);
    if (label >= 0) {
      reading.applied(ReadOption.REPETITION_COLUMN);
    }
    List<Integer> listed = ColumnChoice.find(manifest.columns(), names);
    List<Integer> ignored = ColumnChoice.find(manifest.ignoreColumns(), names);
    List<Integer> chosen = new ArrayList<>();
    TargetColumns.find(manifest, names).forEach((c, name) -> targets.put(c, samples.target(name)));
    for (int c = 0; c < names.size(); c++) {
      String name = names.get(c).isEmpty() ? "column " + (c + 1) : names.get(c);
      if (targets.containsKey(c)) {
        reading.ignore(name, "a target");
      } else if (c == label || c == repetition) {
        reading.ignore(name, c == label ? "labels" : "repetition numbers");
      } else if (ignored.contains(c) || (!listed.isEmpty() && !listed.contains(c))) {
        reading.ignore(name, "left out by option");
      } else if (listed.isEmpty() && !isSignal.test(c)) {
        reading.ignore(name, "not EMG, or at another rate");
      } else {
        chosen.add(c);
      }
    }
    if (chosen.isEmpty()) {
      throw new BadFile(
          "none of its signals is left to read; choose some columns", Remedy.CHOOSE_COLUMNS);
    }
    channels = chosen.stream().mapToInt(c -> c).toArray();
    sample = new double[channels.length];
    packing = new RowPacking(chosen.stream().map(names::get).toList(), manifest, reading);
    factors = Units.unify(chosen.stream().map(units::get).toList(), reading);
  }

  /** For columns that have no names and are all signal. */
  static Rows unnamed(long columns, Manifest manifest, Reading reading, SampleCollector samples) {
    requireFewChannels(columns);
    List<String> blank = Collections.nCopies((int) columns, "");
    return new Rows(blank, blank, c -> true, manifest, reading, samples);
  }

  /** For a matrix, in which a column that counts or tells the time is not signal. */
  static Rows ofMatrix(
      NumericArray data,
      List<String> names,
      List<String> units,
      Manifest manifest,
      Reading reading,
      SampleCollector samples) {
    IntFunction<double[]> start =
        c ->
            LongStream.range(0, Math.min(data.rows(), FIRST_ROWS))
                .mapToDouble(row -> data.get(row, c))
                .toArray();
    List<Integer> ramps =
        IntStream.range(0, names.size())
            .filter(c -> Ramps.counts(start.apply(c)) || Ramps.rises(start.apply(c)))
            .boxed()
            .toList();
    IntPredicate noRamp = c -> ramps.size() == names.size() || !ramps.contains(c);
    Rows rows =
        new Rows(names, units, likelyEmg(names, names, units, noRamp), manifest, reading, samples);
    for (int c : ramps) {
      if (rows.clock == null
          && !Ramps.counts(start.apply(c))
          && !rows.targets.containsKey(c)
          && Arrays.stream(rows.used()).noneMatch(one -> one == c)) {
        rows.clockColumn = c;
        rows.clock =
            new SampleClock(
                "column " + (c + 1),
                SampleClock.unitOf(
                    ColumnNames.words(names.get(c) + " " + units.get(c)), start.apply(c)));
      }
    }
    return rows;
  }

  /**
   * Among the columns that are {@code possible}, those that say they are EMG; or else those whose
   * names and units do not say that they are something else.
   */
  static IntPredicate likelyEmg(
      List<String> names, List<String> notes, List<String> units, IntPredicate possible) {
    IntPredicate plausible =
        possible.and(
            c ->
                !Units.isOtherQuantity(units.get(c))
                    && (names.get(c).length() < 2
                        || names.get(c).matches("(?i)(?!.*(status|time|acc|gyr)).*emg.*")
                        || !ColumnNames.isAuxiliary(names.get(c))));
    IntPredicate emg =
        plausible.and(
            c -> (names.get(c) + " " + notes.get(c)).toUpperCase(Locale.ROOT).contains("EMG"));
    return Stream.of(emg, plausible)
        .filter(test -> IntStream.range(0, names.size()).anyMatch(test))
        .findFirst()
        .orElse(c -> false);
  }

  static void requireFewChannels(long columns) {
    if (columns > Manifest.MAX_CHANNELS) {
      throw new BadFile(
          "it would have "
              + columns
              + " channels, and at most "
              + Manifest.MAX_CHANNELS
              + " can be read");
    }
  }

  static void warnIfTransposed(NumericArray stored, Reading reading) {
    if (stored.columns() > stored.rows() && stored.rows() > 1) {
      reading.warn("the matrix has more columns than rows, so each row is read as a channel");
    }
  }

  private static int one(@Nullable String wanted, List<String> names) {
    return wanted == null ? -1 : ColumnChoice.find(List.of(wanted), names).get(0);
  }

  /** The columns that it reads: the channels, then any of labels and repetitions. */
  int[] used() {
    return IntStream.concat(
            Arrays.stream(channels), IntStream.of(label, repetition).filter(c -> c >= 0))
        .toArray();
  }

  /** The track of each target, by its column. */
  Map<Integer, TargetTrack> targets() {
    return targets;
  }

  int samplesPerRow() {
    return packing.samplesPerRow();
  }

  /** Takes one row, given as the value of each column. */
  void add(IntToDoubleFunction row) {
    add(row, "", LabelRun.UNNUMBERED);
  }

  /** The same with a label from elsewhere; empty text for none. */
  void add(IntToDoubleFunction row, String text, int number) {
    addSignal(row, text, number);
    targets.forEach((column, track) -> track.add(row.applyAsDouble(column)));
  }

  /** Takes a row without its targets, for a file in which they have rates of their own. */
  void addSignal(IntToDoubleFunction row) {
    addSignal(row, "", LabelRun.UNNUMBERED);
  }

  private void addSignal(IntToDoubleFunction row, String text, int number) {
    for (int c = 0; c < channels.length; c++) {
      sample[c] = row.applyAsDouble(channels[c]);
    }
    samples.scale(sample, factors);
    if (clock != null) {
      clock.accept(row.applyAsDouble(clockColumn));
    }
    String own = label < 0 ? text : labelOf(row.applyAsDouble(label));
    for (int i = 0; i < packing.samplesPerRow(); i++) {
      samples.add(packing.sample(sample, i));
      if (!own.isEmpty()) {
        samples.labelLast(
            own, label < 0 || repetition < 0 ? number : (int) row.applyAsDouble(repetition), false);
      }
    }
  }

  /** NaN leaves a row unlabelled. */
  private String labelOf(double value) {
    labelText = value == lastLabel ? labelText : Double.isFinite(value) ? Numbers.plain(value) : "";
    lastLabel = value;
    return labelText;
  }

  /** Gives the reading the rate of a matrix's column of times, once all rows are read. */
  void finish() {
    if (clock != null) {
      clock.report(reading, packing.samplesPerRow(), List.of());
    }
  }
}
