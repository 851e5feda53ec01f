package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleClock;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.Units;
import io.myostream.recordings.table.ColumnNames;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads a recording from named matrices: the signal, and the rate, times and labels beside it. */
final class VariablesReader {
  /** NinaPro's labels are at times a sample longer or shorter than its signal. */
  private static final int LENGTH_SLACK = 10;

  private static final String RATE_NAMES =
      "(emg_?)?(fs|sf|sr|s?rate|sfreq|fsamp(le)?|sampl(e|ing)[_"
          + " ]?(rate|freq(uency)?)|frequency)(_?hz|_?emg)?";
  private static final String PERIOD_NAMES = "dt|(sampl(e|ing)_?)(interval|period)|interval";
  private static final String TIME_NAMES = "t|ts|t_m?s|(.*_)?time(_?stamp)?s?(sync)?(_.*|ms)?";

  private final Variables file;
  private final Manifest manifest;
  private final SampleCollector samples;
  private final SignalChoice choice;
  private final String first;
  private final Reading reading;
  private final Set<String> used = new HashSet<>();

  private VariablesReader(Variables file, String kind, Manifest manifest, SampleCollector samples) {
    this.file = file;
    this.manifest = manifest;
    this.samples = samples;
    choice = SignalChoice.of(file, manifest);
    first = choice.names().get(0);
    boolean ninaPro =
        first.equals("emg")
            && (file.matrix("restimulus").isPresent() || file.matrix("stimulus").isPresent());
    reading =
        new Reading(
            ninaPro
                ? "NinaPro"
                : kind
                    + " "
                    + first
                    + (choice.names().size() > 1
                        ? " and " + (choice.names().size() - 1) + " more"
                        : ""));
    reading.applied(ReadOption.VARIABLE);
  }

  /** {@code kind} is what the format calls a matrix. */
  static Reading read(Variables file, String kind, Manifest manifest, SampleCollector samples) {
    Reading reading =
        manifest.variable() == null && BioPatRec.isIn(file)
            ? BioPatRec.read(file, manifest, samples)
            : new VariablesReader(file, kind, manifest, samples).read();
    file.faults().stream()
        .limit(3)
        .forEach(fault -> reading.warn("a part is passed over: " + fault));
    return reading;
  }

  private Reading read() {
    readScalars();
    Manifest own = MatTargets.read(file, first, manifest, reading, samples);
    if (choice.trials()) {
      readTrials(own);
    } else {
      readWhole(own);
    }
    choice.passedOver().stream()
        .filter(
            name ->
                !used.contains(name) && manifest.ignoreColumns().stream().noneMatch(name::equals))
        .forEach(name -> reading.ignore(name, "another variable"));
    return reading;
  }

  private Optional<String> scalar(String pattern) {
    return file.find(pattern, first, matrix -> matrix.size() == 1);
  }

  private void readScalars() {
    scalar(RATE_NAMES)
        .ifPresentOrElse(
            rate -> reading.setRate(file.number(rate), "variable " + rate),
            () ->
                scalar(PERIOD_NAMES)
                    .filter(period -> file.number(period) > 1e-6 && file.number(period) <= 0.021)
                    .ifPresent(
                        period ->
                            reading.setRate(
                                Math.rint(1000 / file.number(period)) / 1000,
                                "variable " + period)));
    scalar("exercise").ifPresent(number -> reading.setExercise((int) file.number(number)));
    if (manifest.missingValue() == null) {
      scalar("_FillValue|missing_value")
          .ifPresent(marker -> samples.setMissingValue(file.number(marker)));
    }
  }

  private NumericArray upright(String name) {
    NumericArray array = file.get(name);
    if (name.equals(first)) {
      Rows.warnIfTransposed(array, reading);
    }
    return array.upright();
  }

  private Rows rows(NumericArray data, Manifest own) {
    Rows.requireFewChannels(data.columns());
    int width = (int) data.columns();
    List<String> names = new ArrayList<>();
    List<String> units = new ArrayList<>();
    for (String name : choice.trials() ? List.of(first) : choice.names()) {
      int count = (int) file.get(name).width();
      names.addAll(
          count == 1 && choice.names().size() > 1 && !choice.trials()
              ? List.of(name)
              : texts("(ch|chan|channel|column)_?(names?|labels?)|channels|columns", name, count));
      units.addAll(
          file.findTexts("units?", name, n -> n == 1)
              .map(unit -> Collections.nCopies(count, file.texts(unit).get(0)))
              .filter(one -> Units.volts(one.get(0)) > 0)
              .orElseGet(() -> texts("(channel_?)?units", name, count)));
    }
    return Rows.ofMatrix(data, names.subList(0, width), units, own, reading, samples);
  }

  private List<String> texts(String pattern, String near, int count) {
    return file.findTexts(pattern, near, n -> n == count)
        .map(file::texts)
        .orElse(Collections.nCopies(count, ""));
  }

  private NumericArray sideBySide() {
    List<NumericArray> parts = new ArrayList<>();
    List<Integer> within = new ArrayList<>();
    for (String name : choice.names()) {
      NumericArray part = upright(name);
      Rows.requireFewChannels(parts.size() + part.columns());
      for (int c = 0; c < part.columns(); c++) {
        parts.add(part);
        within.add(c);
      }
    }
    if (choice.names().size() > 1
        && manifest.variable() == null
        && !ColumnNames.saysEmg(first.replaceAll(".*[})]$", ""))) {
      reading.warn(
          SignalChoice.listed(choice.names())
              + " are read as its channels; if they are not, name the signal",
          Remedy.CHOOSE_VARIABLE);
    }
    return choice.names().size() == 1
        ? parts.get(0)
        : new NumericArray(
            parts.get(0).rows(),
            parts.size(),
            1,
            (row, c) -> parts.get((int) c).get(row, within.get((int) c)));
  }

  private void readWhole(Manifest own) {
    NumericArray data = sideBySide();
    long length = data.rows();
    String labelName =
        vector(manifest.labelColumn(), List.of("restimulus", SignalChoice.LABEL_NAMES), length);
    LongFunction<String> labels = labelName == null ? null : TrialLabels.values(file, labelName);
    String numberName =
        labelName == null
            ? null
            : vector(
                manifest.repetitionColumn(),
                List.of(
                    "stimulus".equals(manifest.labelColumn()) ? "repetition" : "rerepetition",
                    "repetitions?"),
                length);
    NumericArray numbers = numberName == null ? null : file.matrix(numberName).orElse(null);
    Rows rows = rows(data, labels == null ? own : own.withoutLabelColumns());
    if (labels != null) {
      reading.applied(ReadOption.LABEL_COLUMN);
    }
    if (numbers != null) {
      reading.applied(ReadOption.REPETITION_COLUMN);
    }
    int repetition = 1;
    for (long i = 0; i < length; i++) {
      long row = i;
      // NinaPro numbers all rest 0. Counting it with the movement before it gives rest both sides
      // of a split.
      repetition =
          numbers != null && i < numbers.size() && numbers.get(i) > 0
              ? (int) numbers.get(i)
              : repetition;
      rows.add(
          c -> data.get(row, c),
          labels == null ? "" : labels.apply(i),
          numbers == null ? LabelRun.UNNUMBERED : repetition);
    }
    rows.finish();
    file.find(TIME_NAMES, first, times -> times.isVector() && times.size() == length)
        .filter(name -> !choice.names().contains(name))
        .ifPresent(name -> readTimes(name, rows.samplesPerRow()));
  }

  private void readTimes(String name, int samplesPerRow) {
    NumericArray times = file.get(name);
    double[] start =
        LongStream.range(0, Math.min(times.size(), Rows.FIRST_ROWS))
            .mapToDouble(times::get)
            .toArray();
    String unit =
        file.findTexts("units?", name, n -> n == 1)
            .filter(found -> found.startsWith(name + "@"))
            .map(found -> file.texts(found).get(0))
            .orElse("");
    SampleClock clock =
        new SampleClock(
            name,
            SampleClock.unitOf(ColumnNames.words(Variables.ownName(name) + " " + unit), start));
    LongStream.range(0, times.size()).mapToDouble(times::get).forEach(clock::accept);
    clock.report(reading, samplesPerRow, List.of());
    used.add(name);
    reading.ignore(name, "time");
  }

  private void readTrials(Manifest own) {
    List<LongFunction<String>> labels =
        TrialLabels.of(file, choice.names(), manifest.labelColumn());
    reading.warn(
        choice.names().size()
            + " matrices, from "
            + first
            + " on, are read one after another as trials; to read one, name it",
        Remedy.CHOOSE_VARIABLE);
    Rows rows = rows(upright(first), labels.isEmpty() ? own : own.withoutLabelColumns());
    if (!labels.isEmpty()) {
      reading.applied(ReadOption.LABEL_COLUMN);
    }
    for (int t = 0; t < choice.names().size(); t++) {
      NumericArray data = file.get(choice.names().get(t)).upright();
      samples.endRun();
      for (long i = 0; i < data.rows(); i++) {
        long row = i;
        rows.add(
            c -> data.get(row, c),
            labels.isEmpty() ? "" : labels.get(t).apply(i),
            LabelRun.UNNUMBERED);
      }
    }
    rows.finish();
  }

  /** The variable with a value per sample that the user names, or else that has a usual name. */
  private @Nullable String vector(@Nullable String wanted, List<String> defaultNames, long length) {
    Optional<String> found =
        wanted != null
            ? Optional.of(wanted)
                .filter(name -> file.matrix(name).isPresent() || !file.texts(name).isEmpty())
            : defaultNames.stream()
                .flatMap(
                    pattern ->
                        file
                            .find(pattern, first, matrix -> matrix.size() > 1)
                            .or(
                                () ->
                                    file.findTexts(
                                        pattern,
                                        first,
                                        count -> Math.abs(count - length) <= LENGTH_SLACK))
                            .stream())
                .findFirst();
    if (found.isEmpty()) {
      return null;
    }
    String name = found.get();
    long count = file.matrix(name).map(NumericArray::size).orElse((long) file.texts(name).size());
    used.add(name);
    if (Math.abs(count - length) > LENGTH_SLACK && count > 1) {
      String misfit = name + " has " + count + " values for " + length + " samples";
      if (wanted != null) {
        throw new BadFile(misfit);
      }
      reading.warn(misfit + ", so it is not used");
      return null;
    }
    reading.ignore(name, "labels or repetition numbers");
    return name;
  }
}
