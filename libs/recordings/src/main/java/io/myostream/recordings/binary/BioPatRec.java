package io.myostream.recordings.binary;

import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import java.util.List;

/** A BioPatRec session. The movements follow one another, each as contractions and rests. */
final class BioPatRec {
  private static final String SESSION = "recSession.";
  private static final double DEFAULT_CONTRACTION_FRACTION = 0.7;

  private BioPatRec() {}

  static boolean isIn(Variables file) {
    return file.matrix(SESSION + "tdata").isPresent();
  }

  static Reading read(Variables file, Manifest manifest, SampleCollector samples) {
    NumericArray data = file.get(SESSION + "tdata");
    Reading reading = new Reading("BioPatRec session");
    reading.setRate(file.number(SESSION + "sF"), "header");
    reading.applied(ReadOption.CONTRACTION_FRACTION);
    long length = data.rows();
    long channels = data.columns();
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
    for (int movement = 0; movement < data.layers(); movement++) {
      long start = samples.count();
      long first = movement * channels;
      for (long i = 0; i < length; i++) {
        long row = i;
        rows.add(c -> data.get(row, first + c));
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
}
