package io.myostream.recordings.reader;

import io.myostream.recordings.format.BadFile;
import io.myostream.signal.problem.Remedy;
import java.util.Map;
import java.util.regex.Pattern;

/** Formats that are recognised but not read, so that a user learns how to convert the file. */
final class UnsupportedFormats {
  /** For the start of each format, as a regular expression, what to do about it. */
  private static final Map<String, String> ADVICE =
      Map.of(
          "PK\u0003\u0004.{26}[^\0]{1,200}?\\.npy",
              "it is a NumPy .npz archive; unzip it, and read the .npy file inside",
          "PK\u0003\u0004(?!.{26}[^\0]{1,200}?\\.npy)|\u00d0\u00cf\u0011\u00e0",
              "it is an archive within a dataset, a workbook with a password, or a spreadsheet"
                  + " other than .xlsx; unzip it, or save it as .xlsx or CSV",
          "\u00fd7zXZ|BZh[1-9]1AY|\\(\u00b5/\u00fd|7z\u00bc\u00af|Rar!",
              "it is compressed, but not with gzip; unpack it first",
          "PAR1|\u0080[\u0002-\u0005][\u0095c}\\]]",
              "it is a Parquet or pickle file; load it with pandas, and save it with to_csv",
          "GDF \\d",
              "it is a GDF file; export the EMG as EDF or CSV from the software that wrote it",
          "\\s*(\\{\\s*\"|\\[\\s*[\\[{]|<\\?xml|<!DOCTYPE|<html)",
              "it is JSON, XML or a web page; save the signal as CSV, one row per sample");

  private UnsupportedFormats() {}

  /** Throws {@link BadFile} if a file that starts like this has one of these formats. */
  static void refuse(String head) {
    if (head.startsWith("RIFF") && head.startsWith("WAVE", 8)) {
      throw new BadFile(
          "it is a WAV file; convert it with 'sox FILE.wav FILE.s16', and state the format"
              + " int16le, the channels and the rate",
          Remedy.STATE_RAW_FORMAT);
    }
    if (head.lines().filter(line -> line.matches("\\{.*\\d.*}\\s*")).count() > 2) {
      // An object to a line is what some boards print.
      return;
    }
    ADVICE.forEach(
        (start, advice) -> {
          if (Pattern.compile(start, Pattern.DOTALL).matcher(head).lookingAt()) {
            throw new BadFile(advice);
          }
        });
  }
}
