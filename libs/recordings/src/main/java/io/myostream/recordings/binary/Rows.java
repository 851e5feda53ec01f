package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.ColumnChoice;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.TargetColumns;
import io.myostream.recordings.format.TargetTrack;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes whole rows of a binary file, and passes on the chosen channels and any label column. */
final class Rows {
  private final SampleCollector samples;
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
      IntPredicate isSignal,
      Manifest manifest,
      Reading reading,
      SampleCollector samples) {
    this.samples = samples;
    label = one(manifest.labelColumn(), names);
    repetition = one(manifest.repetitionColumn(), names);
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
        reading.channel(names.get(c));
      }
    }
    if (chosen.isEmpty()) {
      throw new BadFile(
          "none of its signals is left to read; choose some columns", Remedy.CHOOSE_COLUMNS);
    }
    channels = chosen.stream().mapToInt(c -> c).toArray();
    sample = new double[channels.length];
  }

  /** For a matrix, whose columns have no names and are all signal. */
  static Rows unnamed(long columns, Manifest manifest, Reading reading, SampleCollector samples) {
    if (columns > Manifest.MAX_CHANNELS) {
      throw new BadFile(
          "it would have "
              + columns
              + " channels, and at most "
              + Manifest.MAX_CHANNELS
              + " can be read");
    }
    return new Rows(Collections.nCopies((int) columns, ""), c -> true, manifest, reading, samples);
  }

  /**
   * Whether a matrix of this shape has a row per channel. Recordings are longer than they are wide.
   */
  static boolean isTransposed(long rows, long columns, Reading reading) {
    if (columns > rows && rows > 1) {
      reading.warn("the matrix has more columns than rows, so each row is read as a channel");
    }
    return columns > rows;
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

  /** Takes one row, given as the value of each column. */
  void add(IntToDoubleFunction row) {
    addSignal(row);
    targets.forEach((column, track) -> track.add(row.applyAsDouble(column)));
  }

  /** The same without the targets, for a file in which they have rates of their own. */
  void addSignal(IntToDoubleFunction row) {
    for (int c = 0; c < channels.length; c++) {
      sample[c] = row.applyAsDouble(channels[c]);
    }
    samples.add(sample);
    if (label >= 0) {
      label(
          row.applyAsDouble(label),
          repetition < 0 ? LabelRun.UNNUMBERED : (int) row.applyAsDouble(repetition));
    }
  }

  /** Labels the row just added with a number. NaN leaves it unlabelled. */
  void label(double value, int number) {
    if (Double.isFinite(value)) {
      labelText = value == lastLabel ? labelText : Numbers.plain(value);
      lastLabel = value;
      samples.labelLast(labelText, number, false);
    }
  }
}
