package io.myostream.recordings.format;

import io.myostream.signal.Numbers;

/** Says what is wrong with the file being read. The caller of the reader adds the file's name. */
public final class BadFile extends IllegalArgumentException {
  /** A cause and its remedy, without the file's name. */
  public BadFile(String message) {
    super(message);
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
