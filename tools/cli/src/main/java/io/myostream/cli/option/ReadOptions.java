package io.myostream.cli.option;

import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.dataset.FileDataset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read files. Each option overrides a manifest key, or stands in for a missing manifest. */
public final class ReadOptions {
  @Option(
      names = "--files",
      paramLabel = "PATTERN",
      description =
          "The recordings of a folder or zip, such as '{subject}/{gesture}_{repetition}.csv'.")
  @Nullable String files;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The sample rate, where the file does not give it.")
  @Nullable Double rate;

  @Option(
      names = "--mains",
      paramLabel = "HZ",
      description = "The mains frequency, 50 or 60. The default filter then removes it.")
  @Nullable Double mains;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "COLUMN",
      description = "The signal's columns, by name, by number from 1, or as a range such as 2-9.")
  @Nullable List<String> columns;

  @Option(
      names = "--ignore-columns",
      split = ",",
      paramLabel = "COLUMN",
      description = "Columns to leave out.")
  @Nullable List<String> ignoreColumns;

  @Option(
      names = "--targets",
      split = ",",
      paramLabel = "NAME",
      description =
          "Continuous targets beside the signal: columns, or MATLAB variables such as glove. They"
              + " are never channels.")
  @Nullable List<String> targets;

  @Option(names = "--label-column", paramLabel = "COLUMN", description = "The column of labels.")
  @Nullable String labelColumn;

  @Option(
      names = "--label-file",
      paramLabel = "FILE",
      description =
          "A file of labels with their times or samples. {name} is each recording's name, as in"
              + " '{name}_labels.csv'.")
  @Nullable String labelFile;

  @Option(
      names = "--repetition-column",
      paramLabel = "COLUMN",
      description = "The column of repetition numbers.")
  @Nullable String repetitionColumn;

  @Option(
      names = "--unlabelled",
      split = ",",
      paramLabel = "LABEL",
      description = "Labels that mark signal with no gesture.")
  @Nullable List<String> unlabelled;

  @Option(
      names = "--gestures",
      split = ",",
      paramLabel = "LABEL=NAME",
      description = "Names for the labels, such as 0=rest,1=fist.")
  @Nullable Map<String, String> gestures;

  @Option(
      names = "--test-repetitions",
      split = ",",
      paramLabel = "N",
      description = "Repetitions to reserve for testing.")
  @Nullable List<Integer> testRepetitions;

  @Option(
      names = "--signal",
      paramLabel = "KIND",
      description = "raw, or envelope if the device has rectified and smoothed it.")
  @Nullable String signal;

  @Option(
      names = "--ring",
      description = "The channels go round the arm in order, as an armband's do.")
  boolean ring;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "What the recordings hold: held gestures (the default), brief ones, or background, in"
              + " which nothing is meant.")
  @Nullable String kind;

  @Option(names = "--unit", description = "The unit of the values, such as mV.")
  @Nullable String unit;

  @Option(
      names = "--format",
      completionCandidates = Names.OfStatedFormats.class,
      description =
          "For a file with no header: ${COMPLETION-CANDIDATES}. Other formats are recognised by"
              + " content; 'myostream architectures --list formats' lists them.")
  @Nullable String format;

  @Option(
      names = "--channels",
      paramLabel = "N",
      description =
          "The number of channels of headerless binary, or of a table with several samples to a"
              + " row.")
  @Nullable Integer channels;

  @Option(
      names = "--row-order",
      paramLabel = "ORDER",
      description =
          "How a row of several samples runs: samples, one after another (the default), or"
              + " channels.")
  @Nullable String rowOrder;

  @Option(
      names = "--missing-value",
      paramLabel = "NUMBER",
      description = "The number that marks a missing sample, such as -9999.")
  @Nullable Double missingValue;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description =
          "What to read: MATLAB or HDF5 variables (several with commas, or with *), a sheet, or an"
              + " XDF stream.")
  @Nullable String variable;

  @Option(
      names = "--contraction-fraction",
      paramLabel = "F",
      description = "The middle share of each BioPatRec contraction to label (default: 0.7).")
  @Nullable Double contractionFraction;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of text that is not Unicode, such as windows-1251.")
  @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      description = "comma, semicolon, tab, bar or space, where it is ambiguous.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, . or , where it is ambiguous.")
  @Nullable String decimal;

  /** Whether the user has named continuous targets. */
  public boolean namesTargets() {
    return targets != null;
  }

  /** The recordings at a path. */
  public FileDataset open(Path path) {
    return FileDataset.open(path, keys());
  }

  /** The same, with a guessed manifest for a folder or archive that has none. */
  public FileDataset openOrPropose(Path path) {
    return FileDataset.openOrPropose(path, keys());
  }

  private Map<String, ?> keys() {
    Map<String, @Nullable Object> keys = new HashMap<>();
    keys.put("files", files);
    keys.put("labelFile", labelFile);
    keys.put("rowOrder", rowOrder);
    keys.put("missingValue", missingValue);
    keys.put("sampleRateHz", rate);
    keys.put("mainsHz", mains);
    keys.put("columns", columns);
    keys.put("ignoreColumns", ignoreColumns);
    keys.put("targets", targets);
    keys.put("labelColumn", labelColumn);
    keys.put("repetitionColumn", repetitionColumn);
    keys.put("unlabelled", unlabelled);
    keys.put("gestures", gestures);
    keys.put("test", testRepetitions == null ? null : Map.of("repetitions", testRepetitions));
    keys.put("signal", signal);
    keys.put("unit", unit);
    keys.put("layout", ring ? "ring" : null);
    keys.put("kind", kind == null ? null : RecordingKind.parse(kind));
    keys.put("format", format);
    keys.put("channels", channels);
    keys.put("variable", variable);
    keys.put("contractionFraction", contractionFraction);
    keys.put("encoding", encoding);
    keys.put("delimiter", delimiter);
    keys.put("decimal", decimal);
    keys.values().removeIf(Objects::isNull);
    return keys;
  }
}
