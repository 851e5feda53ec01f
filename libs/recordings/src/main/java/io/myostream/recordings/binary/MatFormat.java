package io.myostream.recordings.binary;

import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.problem.Remedy;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.types.Matrix;

/** MATLAB v5 files: NinaPro's, BioPatRec's, or any matrix of samples by channels. */
public final class MatFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "mat",
          "MATLAB v5: NinaPro, BioPatRec or any matrix",
          List.of(".mat"),
          FileFormat.startingWith("MATLAB 5\\.0"),
          MatFormat::read);

  private static final String SESSION = "recSession.";
  private static final double DEFAULT_CONTRACTION_FRACTION = 0.7;

  /** NinaPro's labels are at times a sample longer or shorter than its signal. */
  private static final int LENGTH_SLACK = 10;

  private MatFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    MatFile file = new MatFile(path);
    try {
      Optional<Matrix> movements = file.matrix(SESSION + "tdata");
      return manifest.variable() == null && movements.isPresent()
          ? readBioPatRec(file, movements.get(), manifest, samples)
          : readMatrix(file, manifest, samples);
    } catch (IndexOutOfBoundsException e) {
      throw (EOFException) new EOFException("a matrix is smaller than it says").initCause(e);
    }
  }

  /** The movements follow one another, each as repetitions of a contraction and a rest. */
  private static Reading readBioPatRec(
      MatFile file, Matrix data, Manifest manifest, SampleCollector samples) {
    Reading reading = new Reading("BioPatRec session");
    reading.setRate(file.number(SESSION + "sF"), "header");
    int length = data.getNumRows();
    int channels = data.getNumCols();
    double contraction = file.number(SESSION + "cT") * reading.rateHz();
    double period = contraction + file.number(SESSION + "rT") * reading.rateHz();
    double repetitions = file.number(SESSION + "nR");
    if (!(contraction >= 1 && period >= contraction) || length < 1 || channels < 1) {
      throw new BadFile(
          "its times of contraction and rest, cT and rT, or the size of tdata cannot be right");
    }
    double margin =
        contraction
            * (1 - requireNonNullElse(manifest.contractionFraction(), DEFAULT_CONTRACTION_FRACTION))
            / 2;
    List<String> names = file.texts(SESSION + "mov");
    Rows rows = Rows.unnamed(channels, manifest, reading, samples);
    for (int movement = 0; movement < data.getNumElements() / length / channels; movement++) {
      long start = samples.count();
      for (int i = 0; i < length; i++) {
        int first = movement * channels * length + i;
        rows.add(c -> data.getDouble(first + c * length));
      }
      String name =
          movement < names.size() && !names.get(movement).isBlank()
              ? names.get(movement)
              : String.valueOf(movement + 1);
      for (int r = 0;
          r < repetitions && r * period < length && manifest.labelColumn() == null;
          r++) {
        long from = Math.round(r * period + margin);
        long to = Math.min(length, Math.round(r * period + contraction - margin));
        if (to > from) {
          samples.label(new LabelRun(start + from, start + to, name, r + 1, false));
        }
      }
    }
    return reading;
  }

  private static Reading readMatrix(MatFile file, Manifest manifest, SampleCollector samples) {
    String name = signalName(file, manifest.variable(), manifest.targets());
    Matrix data = file.matrix(name).orElseThrow();
    if (data.getNumDimensions() > 2) {
      throw new BadFile(
          name
              + " has "
              + data.getNumDimensions()
              + " dimensions; save each recording as its own matrix of samples by channels");
    }
    boolean ninaPro =
        name.equals("emg")
            && (file.matrix("restimulus").isPresent() || file.matrix("stimulus").isPresent());
    Reading reading = new Reading(ninaPro ? "NinaPro" : "MATLAB matrix " + name);
    file.find(
            "fs|sf|s?rate|sampl(e|ing)_?(rate|freq(uency)?)|frequency",
            matrix -> matrix.getNumElements() == 1)
        .ifPresent(rate -> reading.setRate(file.number(rate), "variable " + rate));
    boolean transposed = Rows.isTransposed(data.getNumRows(), data.getNumCols(), reading);
    int length = transposed ? data.getNumCols() : data.getNumRows();
    Matrix labels =
        vector(
            file,
            manifest.labelColumn(),
            List.of("restimulus", "stimulus|labels?|class(es)?|gestures?"),
            length,
            reading);
    Matrix numbers =
        labels == null
            ? null
            : vector(
                file,
                manifest.repetitionColumn(),
                List.of(
                    "stimulus".equals(manifest.labelColumn()) ? "repetition" : "rerepetition",
                    "repetitions?"),
                length,
                reading);
    Manifest own = MatTargets.read(file, name, manifest, reading, samples);
    Rows rows =
        Rows.unnamed(
            data.getNumElements() / Math.max(1, length),
            labels == null ? own : own.withoutLabelColumns(),
            reading,
            samples);
    int repetition = 1;
    for (int i = 0; i < length; i++) {
      int row = i;
      rows.add(c -> transposed ? data.getDouble(c, row) : data.getDouble(row, c));
      if (labels != null && i < labels.getNumElements()) {
        // NinaPro numbers all rest 0. Counting it with the movement before it gives rest both sides
        // of a split.
        repetition =
            numbers != null && i < numbers.getNumElements() && numbers.getDouble(i) > 0
                ? (int) numbers.getDouble(i)
                : repetition;
        rows.label(labels.getDouble(i), numbers == null ? LabelRun.UNNUMBERED : repetition);
      }
    }
    return reading;
  }

  private static String signalName(MatFile file, @Nullable String wanted, List<String> targets) {
    List<String> candidates =
        file.matrices().stream()
            .filter(name -> file.matrix(name).orElseThrow().getNumElements() > 1)
            .filter(
                name ->
                    name.equals(wanted)
                        || targets.stream().noneMatch(t -> t.split(":", 2)[0].equals(name)))
            .toList();
    String choices =
        candidates.isEmpty()
            ? "it holds no matrix of numbers"
            : "its matrices are " + String.join(", ", candidates);
    if (wanted != null) {
      return Optional.of(wanted)
          .filter(candidates::contains)
          .orElseThrow(() -> new BadFile("it has no matrix '" + wanted + "'; " + choices));
    }
    List<String> wide =
        candidates.stream()
            .filter(
                name ->
                    file.matrix(name)
                        .filter(m -> m.getNumRows() > 1 && m.getNumCols() > 1)
                        .isPresent())
            .toList();
    return file.find("s?emg", matrix -> matrix.getNumElements() > 1)
        .or(
            () ->
                Stream.of(candidates, wide)
                    .filter(names -> names.size() == 1)
                    .map(names -> names.get(0))
                    .findFirst())
        .orElseThrow(
            () ->
                candidates.isEmpty()
                    ? new BadFile(choices)
                    : new BadFile(choices + "; say which is the signal", Remedy.CHOOSE_VARIABLE));
  }

  /** The variable with a value per sample that the user names, or else that has a usual name. */
  private static @Nullable Matrix vector(
      MatFile file,
      @Nullable String wanted,
      List<String> defaultNames,
      int length,
      Reading reading) {
    Optional<String> name =
        wanted != null
            ? Optional.of(wanted).filter(file.matrices()::contains)
            : defaultNames.stream()
                .flatMap(
                    pattern -> file.find(pattern, matrix -> matrix.getNumElements() > 1).stream())
                .findFirst();
    Matrix vector = name.flatMap(file::matrix).orElse(null);
    if (vector != null && Math.abs(vector.getNumElements() - length) > LENGTH_SLACK) {
      String misfit =
          name.orElseThrow()
              + " has "
              + vector.getNumElements()
              + " values for "
              + length
              + " samples";
      if (wanted != null) {
        throw new BadFile(misfit);
      }
      reading.warn(misfit + ", so it is not used");
      return null;
    }
    name.ifPresent(used -> reading.ignore(used, "labels or repetition numbers"));
    return vector;
  }
}
