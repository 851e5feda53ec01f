package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.signal.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The header of an EDF or BDF file.
 *
 * @param width bytes per value: 2 in EDF, 3 in BDF
 * @param records -1 if the recording was never closed
 */
record EdfHeader(
    int width, String variant, long records, double recordSeconds, List<Channel> channels) {
  private static final int BLOCK = 256;
  private static final int MAX_RECORD_BYTES = 64 << 20;

  /**
   * One signal. Its value is the stored number times {@code gain}, plus {@code offset}.
   *
   * @param start the byte at which its values start in a record
   */
  record Channel(
      String label,
      String transducer,
      String unit,
      double gain,
      double offset,
      int perRecord,
      int start) {
    boolean isAnnotations() {
      return label.equals("EDF Annotations") || label.equals("BDF Annotations");
    }

    /** BioSemi's Status channel holds trigger bits. */
    boolean isSignal() {
      return !isAnnotations() && !label.equalsIgnoreCase("Status");
    }
  }

  static EdfHeader read(InputStream in) throws IOException {
    String general = text(in, BLOCK);
    int count = whole(general.substring(252), "number of signals", 1, Manifest.MAX_CHANNELS);
    int width = general.charAt(0) == '0' ? 2 : 3;
    // Each field is given for every signal before the next field starts.
    List<List<String>> fields = new ArrayList<>();
    for (int size : new int[] {16, 80, 8, 8, 8, 8, 8, 80, 8, 32}) {
      String all = text(in, size * count);
      fields.add(
          IntStream.range(0, count)
              .mapToObj(s -> all.substring(s * size, (s + 1) * size).trim())
              .toList());
    }
    List<Channel> channels = new ArrayList<>();
    int start = 0;
    for (int s = 0; s < count; s++) {
      double physicalMin = number(fields.get(3).get(s), "physical minimum");
      double digitalMin = number(fields.get(5).get(s), "digital minimum");
      double gain =
          (number(fields.get(4).get(s), "physical maximum") - physicalMin)
              / (number(fields.get(6).get(s), "digital maximum") - digitalMin);
      int perRecord =
          whole(fields.get(8).get(s), "samples per record", 1, (MAX_RECORD_BYTES - start) / width);
      channels.add(
          new Channel(
              fields.get(0).get(s),
              fields.get(1).get(s),
              fields.get(2).get(s),
              gain,
              physicalMin - gain * digitalMin,
              perRecord,
              start));
      start += perRecord * width;
    }
    String reserved = general.substring(192, 197);
    String variant = reserved.matches("[EB]DF\\+[CD]") ? reserved : width == 2 ? "EDF" : "BDF";
    return new EdfHeader(
        width,
        variant,
        whole(general.substring(236, 244), "number of records", -1, Integer.MAX_VALUE),
        number(general.substring(244, 252), "record duration"),
        channels);
  }

  int recordBytes() {
    return width * channels.stream().mapToInt(Channel::perRecord).sum();
  }

  private static String text(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static double number(String field, String what) {
    // The standard forbids a decimal comma, but some writers follow their locale.
    return BadFile.number(field.trim().replace(',', '.'), "the " + what + " in its header");
  }

  private static int whole(String field, String what, int least, int most) {
    double value = number(field, what);
    if (value < least || value > most || value != Math.rint(value)) {
      throw new BadFile(
          "its header gives "
              + Numbers.plain(value)
              + " as the "
              + what
              + ", which cannot be right");
    }
    return (int) value;
  }
}
