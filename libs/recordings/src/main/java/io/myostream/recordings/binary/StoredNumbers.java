package io.myostream.recordings.binary;

import io.myostream.recordings.format.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.Map;

/** Numbers of one type that lie in a row in a file, read a page at a time and in any order. */
final class StoredNumbers {
  private static final int PAGE_BYTES = 1 << 12;
  private static final int SPARE_PAGES = 8;
  private static final int MAX_PAGES = 1 << 13;

  /** A type as NumPy names it: {@code kind} is i, u or f, and {@code width} is in bytes. */
  record Type(char kind, int width, ByteOrder order) {
    double read(ByteBuffer bytes, int at) {
      boolean unsigned = kind == 'u';
      if (kind == 'f') {
        return width == Float.BYTES ? (double) bytes.getFloat(at) : bytes.getDouble(at);
      }
      return switch (width) {
        case 1 -> (double) (unsigned ? Byte.toUnsignedInt(bytes.get(at)) : bytes.get(at));
        case 2 ->
            (double) (unsigned ? Short.toUnsignedInt(bytes.getShort(at)) : bytes.getShort(at));
        case 4 -> (double) (unsigned ? Integer.toUnsignedLong(bytes.getInt(at)) : bytes.getInt(at));
        default -> (double) bytes.getLong(at) + (unsigned && bytes.getLong(at) < 0 ? 0x1p64 : 0);
      };
    }
  }

  private final FileChannel file;
  private final long offset;
  private final long bytes;
  private final Type type;
  private final long maxPages;
  private final Map<Long, ByteBuffer> pages = new LinkedHashMap<>(16, 0.75f, true);
  private long lastNumber = -1;
  private ByteBuffer last = ByteBuffer.allocate(0);

  /** {@code places} is how many parts of it are read side by side, such as one to a channel. */
  StoredNumbers(FileChannel file, long offset, double count, Type type, long places)
      throws IOException {
    if (offset < 0 || count * type.width() > (double) (file.size() - offset)) {
      throw new EOFException();
    }
    this.file = file;
    this.offset = offset;
    this.bytes = (long) (count * type.width());
    this.type = type;
    maxPages = Math.min(MAX_PAGES, 2 * places + SPARE_PAGES);
  }

  double get(long index) {
    long at = index * type.width();
    long number = at / PAGE_BYTES;
    if (number != lastNumber) {
      last = pages.computeIfAbsent(number, this::load);
      lastNumber = number;
      if (pages.size() > maxPages) {
        pages.remove(pages.keySet().iterator().next());
      }
    }
    return type.read(last, (int) (at % PAGE_BYTES));
  }

  private ByteBuffer load(long number) {
    long from = number * PAGE_BYTES;
    try {
      return Bytes.read(file, offset + from, (int) Math.min(PAGE_BYTES, bytes - from))
          .order(type.order());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
