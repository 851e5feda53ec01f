package io.myostream.recordings.binary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NumPy's .npy files, versions 1 to 3: one array of real numbers, in either order. */
public final class NpyFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "npy",
          "a NumPy array",
          List.of(".npy"),
          FileFormat.startingWith("\u0093NUMPY"),
          NpyFormat::read);

  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([iu][1248]|f[48])'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([^)]*)\\)");
  private static final int MAX_HEADER = 1 << 16;

  private NpyFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    try (FileChannel channel = Bytes.openSeekable(file)) {
      ByteBuffer start = Bytes.read(channel, 0, 12).order(LITTLE_ENDIAN);
      int headerAt = start.get(6) == 1 ? 10 : 12;
      int length = headerAt == 10 ? Short.toUnsignedInt(start.getShort(8)) : start.getInt(8);
      if (length < 0 || length > MAX_HEADER) {
        throw new EOFException();
      }
      String header = UTF_8.decode(Bytes.read(channel, headerAt, length)).toString();
      Matcher type = TYPE.matcher(header);
      if (!type.find()) {
        throw new BadFile(
            "its array does not hold plain real numbers; save it again with numpy.save(name,"
                + " array.astype('float32'))");
      }
      long[] shape = shape(header);
      Reading reading = new Reading("NumPy array");
      StoredNumbers numbers =
          new StoredNumbers(
              channel,
              headerAt + (long) length,
              (double) shape[0] * (double) shape[1],
              new StoredNumbers.Type(
                  type.group(2).charAt(0),
                  type.group(2).charAt(1) - '0',
                  type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : LITTLE_ENDIAN),
              Math.min(shape[0], shape[1]));
      boolean fortran = header.matches("(?s).*'fortran_order':\\s*True.*");
      NumericArray stored =
          new NumericArray(
              shape[0],
              shape[1],
              1,
              (row, column) ->
                  numbers.get(fortran ? column * shape[0] + row : row * shape[1] + column));
      Rows.warnIfTransposed(stored, reading);
      NumericArray data = stored.upright();
      Rows.requireFewChannels(data.columns());
      List<String> blank = Collections.nCopies((int) data.columns(), "");
      Rows rows = Rows.ofMatrix(data, blank, blank, manifest, reading, samples);
      for (long i = 0; i < data.rows(); i++) {
        long row = i;
        rows.add(c -> data.get(row, c));
      }
      rows.finish();
      return reading;
    }
  }

  private static long[] shape(String header) {
    Matcher shape = SHAPE.matcher(header);
    if (!shape.find() || !shape.group(1).matches("(\\s*\\d{1,12}L?\\s*(,|$)\\s*){1,8}")) {
      throw new BadFile("its header gives no shape of samples by channels; save the array again");
    }
    long[] all =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .mapToLong(digits -> Long.parseLong(digits.group()))
            .toArray();
    long[] real = all.length <= 2 ? all : Arrays.stream(all).filter(size -> size != 1).toArray();
    if (real.length > 2 || Arrays.stream(all).anyMatch(size -> size == 0)) {
      throw new BadFile(
          "its array has the shape "
              + Arrays.toString(all)
              + "; save each recording as its own array of samples by channels");
    }
    return new long[] {real.length > 0 ? real[0] : 1, real.length > 1 ? real[1] : 1};
  }
}
