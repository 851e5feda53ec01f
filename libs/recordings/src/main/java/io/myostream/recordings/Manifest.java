package io.myostream.recordings;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a {@code dataset.yaml}, which docs/recordings.md explains. A key that is absent is
 * null, or an empty collection.
 */
public record Manifest(
    @Nullable Integer version,
    @Nullable String files,
    @Nullable Double sampleRateHz,
    @Nullable Double mainsHz,
    @Nullable String signal,
    @Nullable String unit,
    @Nullable String format,
    @Nullable Integer channels,
    @Nullable String variable,
    @Nullable String encoding,
    @Nullable String delimiter,
    @Nullable String decimal,
    List<String> columns,
    List<String> ignoreColumns,
    @Nullable String labelColumn,
    @Nullable String repetitionColumn,
    List<String> unlabelled,
    Map<String, String> gestures,
    @Nullable Double contractionFraction,
    TestSide test,
    List<String> targets,
    @Nullable String layout,
    @Nullable RecordingKind kind,
    @Nullable String labelFile,
    @Nullable String rowOrder,
    @Nullable Double missingValue) {
  /** The most columns that a file of samples may have. */
  public static final int MAX_CHANNELS = 4096;

  private static final Pattern INVISIBLE =
      Pattern.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]");

  /** The recordings reserved for testing: those that meet every list that is given. */
  public record TestSide(List<String> subjects, List<String> sessions, List<Integer> repetitions) {
    public TestSide {
      subjects = listed(subjects);
      sessions = listed(sessions);
      repetitions = listed(repetitions);
    }

    /** Whether this repetition is on the test side. */
    public boolean holds(String subject, String session, int repetition) {
      return !(subjects.isEmpty() && sessions.isEmpty() && repetitions.isEmpty())
          && (subjects.isEmpty() || subjects.stream().anyMatch(s -> code(s).equals(code(subject))))
          && (sessions.isEmpty() || sessions.stream().anyMatch(s -> code(s).equals(code(session))))
          && (repetitions.isEmpty() || repetitions.contains(repetition));
    }
  }

  public Manifest {
    require(
        version == null || version == 1,
        "version must be 1, the only one that this release reads",
        version);
    require(
        sampleRateHz == null || (sampleRateHz > 0 && sampleRateHz < 1e7),
        "the sample rate must be above 0 Hz",
        sampleRateHz);
    require(
        mainsHz == null || mainsHz == 50 || mainsHz == 60,
        "the mains frequency must be 50 or 60 Hz",
        mainsHz);
    require(
        signal == null || List.of("raw", "envelope").contains(signal),
        "signal must be raw or envelope",
        signal);
    require(
        channels == null || (channels >= 1 && channels <= MAX_CHANNELS),
        "channels must be 1 to " + MAX_CHANNELS,
        channels);
    require(
        decimal == null || List.of(".", ",").contains(decimal),
        "decimal must be '.' or ','",
        decimal);
    require(
        contractionFraction == null || (contractionFraction > 0 && contractionFraction <= 1),
        "contractionFraction must be above 0 and at most 1",
        contractionFraction);
    require(
        layout == null || List.of("ring", "other").contains(layout),
        "layout must be ring or other",
        layout);
    require(
        rowOrder == null || List.of("samples", "channels").contains(rowOrder),
        "rowOrder must be samples or channels",
        rowOrder);
    columns = listed(columns);
    targets = listed(targets).stream().map(String::strip).toList();
    ignoreColumns = listed(ignoreColumns);
    unlabelled = listed(unlabelled).stream().map(Manifest::code).toList();
    Map<String, String> names = new LinkedHashMap<>();
    requireNonNullElse(gestures, Map.<String, String>of())
        .forEach(
            (label, name) -> {
              require(
                  name != null && !name.isBlank(),
                  "every gesture needs a name",
                  "none for " + label);
              names.put(code(label), name);
            });
    gestures = Collections.unmodifiableMap(names);
    test = requireNonNullElse(test, new TestSide(List.of(), List.of(), List.of()));
  }

  /** A manifest with the keys of version 0.1. */
  public Manifest(
      @Nullable Integer version,
      @Nullable String files,
      @Nullable Double sampleRateHz,
      @Nullable Double mainsHz,
      @Nullable String signal,
      @Nullable String unit,
      @Nullable String format,
      @Nullable Integer channels,
      @Nullable String variable,
      @Nullable String encoding,
      @Nullable String delimiter,
      @Nullable String decimal,
      List<String> columns,
      List<String> ignoreColumns,
      @Nullable String labelColumn,
      @Nullable String repetitionColumn,
      List<String> unlabelled,
      Map<String, String> gestures,
      @Nullable Double contractionFraction,
      TestSide test) {
    this(
        version,
        files,
        sampleRateHz,
        mainsHz,
        signal,
        unit,
        format,
        channels,
        variable,
        encoding,
        delimiter,
        decimal,
        columns,
        ignoreColumns,
        labelColumn,
        repetitionColumn,
        unlabelled,
        gestures,
        contractionFraction,
        test,
        List.of(),
        null,
        null,
        null,
        null,
        null);
  }

  /** A label in the one form that it is compared in: 01, 1 and 1.0 are the same. */
  public static String code(String label) {
    String text =
        Normalizer.normalize(INVISIBLE.matcher(label).replaceAll("").strip(), Normalizer.Form.NFC);
    return text.matches("[+-]?\\d{1,15}([.,]\\d{0,30})?([eE][+-]?\\d{1,2})?")
        ? new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString()
        : text;
  }

  /** The gesture that a label stands for; empty if it marks unlabelled signal. */
  public Optional<String> gesture(String label) {
    String code = code(label);
    if (code.isEmpty() || unlabelled.contains(code)) {
      return Optional.empty();
    }
    return Optional.of(
        gestures.getOrDefault(code, code.matches("-?[\\d.]+") ? "gesture-" + code : code));
  }

  /** Whether the channels go round the arm in order. */
  public boolean ring() {
    return "ring".equals(layout);
  }

  /** Whether the files' names give their labels, so that no column need. */
  public boolean labelsInFileNames() {
    return files != null && files.contains("{gesture}");
  }

  /** The same, for a file whose labels have been found elsewhere than among its columns. */
  public Manifest withoutLabelColumns() {
    return copy(channels, ignoreColumns, null, null, targets);
  }

  /** The same with other targets, and other columns to leave out. */
  public Manifest withTargets(List<String> others, List<String> ignored) {
    return copy(channels, ignored, labelColumn, repetitionColumn, others);
  }

  /** The same, for a reader that has already applied the number of channels. */
  public Manifest withoutChannelCount() {
    return copy(null, ignoreColumns, labelColumn, repetitionColumn, targets);
  }

  private Manifest copy(
      @Nullable Integer count,
      List<String> ignored,
      @Nullable String labels,
      @Nullable String repetitions,
      List<String> others) {
    return new Manifest(
        version,
        files,
        sampleRateHz,
        mainsHz,
        signal,
        unit,
        format,
        count,
        variable,
        encoding,
        delimiter,
        decimal,
        columns,
        ignored,
        labels,
        repetitions,
        unlabelled,
        gestures,
        contractionFraction,
        test,
        others,
        layout,
        kind,
        labelFile,
        rowOrder,
        missingValue);
  }

  private static <T> List<T> listed(@Nullable List<T> values) {
    return values == null ? List.of() : values.stream().filter(Objects::nonNull).toList();
  }

  private static void require(boolean holds, String rule, @Nullable Object value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", got " + value);
    }
  }
}
