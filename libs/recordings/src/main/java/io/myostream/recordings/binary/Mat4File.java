package io.myostream.recordings.binary;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.UnpackLimit;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.regex.Pattern;

/**
 * MATLAB v4 files, which some instruments still write. Each matrix has five integers, a name and
 * its values. The first integer's decimal digits give the byte order, 0, the type and the kind.
 */
final class Mat4File {
  private static final int HEADER_BYTES = 20;
  private static final int MAX_NAME = 256;
  private static final String KINDS = "ffiiuu";
  private static final int[] WIDTHS = {8, 4, 4, 2, 2, 1};
  private static final Pattern NAME = Pattern.compile("[a-zA-Z][\\w .-]*\0+");

  private Mat4File() {}

  static boolean starts(String head) {
    if (head.length() <= HEADER_BYTES) {
      return false;
    }
    ByteBuffer header = ordered(ByteBuffer.wrap(head.getBytes(ISO_8859_1)));
    return isHeader(header)
        && NAME.matcher(
                head.substring(
                    HEADER_BYTES, Math.min(head.length(), HEADER_BYTES + header.getInt(16))))
            .matches();
  }

  private static ByteBuffer ordered(ByteBuffer header) {
    return header.order(
        header.order(BIG_ENDIAN).getInt(0) / 1000 == 1 ? BIG_ENDIAN : LITTLE_ENDIAN);
  }

  private static boolean isHeader(ByteBuffer header) {
    int code = header.getInt(0) - (header.order().equals(BIG_ENDIAN) ? 1000 : 0);
    return code >= 0
        && code / 10 < WIDTHS.length
        && code % 10 <= 2
        && header.getInt(4) >= 0
        && header.getInt(8) >= 0
        && header.getInt(12) >>> 1 == 0
        && header.getInt(16) > 1
        && header.getInt(16) <= MAX_NAME;
  }

  static Variables read(FileChannel file) throws IOException {
    Variables variables = new Variables();
    for (long at = 0, count = 0; at < file.size(); count++) {
      UnpackLimit.requireWithin(0, (int) count);
      ByteBuffer header = ordered(Bytes.read(file, at, HEADER_BYTES));
      if (!isHeader(header)) {
        throw new EOFException();
      }
      int precision = header.getInt(0) % 100 / 10;
      long rows = header.getInt(4);
      long columns = header.getInt(8);
      String name =
          ISO_8859_1
              .decode(Bytes.read(file, at + HEADER_BYTES, header.getInt(16)))
              .toString()
              .trim();
      StoredNumbers.Type type =
          new StoredNumbers.Type(KINDS.charAt(precision), WIDTHS[precision], header.order());
      boolean complex = header.getInt(12) == 1;
      at += HEADER_BYTES + header.getInt(16);
      StoredNumbers numbers =
          new StoredNumbers(
              file, at, (double) rows * (double) columns, type, Math.min(rows, columns));
      if (header.getInt(0) % 10 == 0 && !complex) {
        variables.put(
            name,
            new NumericArray(rows, columns, 1, (row, column) -> numbers.get(column * rows + row)));
      }
      at += rows * columns * type.width() * (complex ? 2 : 1);
    }
    return variables;
  }
}
