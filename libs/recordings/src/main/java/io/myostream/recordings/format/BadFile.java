package io.myostream.recordings.format;

import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;

/** Says what is wrong with the file being read. The caller of the reader adds the file's name. */
public final class BadFile extends InvalidInputException {
  /** A cause and its remedy, without the file's name. */
  public BadFile(String message) {
    super(message, null);
  }

  /** The same, with a code for the remedy. */
  public BadFile(String message, Remedy remedy) {
    super(message, remedy);
  }

  /** The number in a header's field, which {@code what} names. */
  public static double number(String text, String what) {
    try {
      return Numbers.parse(text.substring(0, Math.min(text.length(), 40)), what);
    } catch (IllegalArgumentException e) {
      throw new BadFile(String.valueOf(e.getMessage()).replaceAll("\\p{Cc}", "?"));
    }
  }
}
