package io.myostream.recordings.binary;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.UnpackLimit;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * Lists the variables of a MATLAB v5 to v7 file. The library gets them one at a time, because it
 * gives up on a whole file for one that it does not support.
 */
final class MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int TAG_BYTES = 8;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;

  private final Variables variables = new Variables();
  private final OnDisk buffers;

  private MatFile(UnpackLimit limit) {
    buffers = new OnDisk(limit);
  }

  static Variables read(Path path, FileChannel channel) throws IOException {
    MatFile file = new MatFile(new UnpackLimit(path));
    byte[] header = Bytes.read(channel, 0, HEADER_BYTES).array();
    ByteOrder order = header[HEADER_BYTES - 2] == 'I' ? LITTLE_ENDIAN : BIG_ENDIAN;
    // The place of the subsystem, which holds only MATLAB's objects.
    Arrays.fill(header, HEADER_BYTES - 12, HEADER_BYTES - 4, (byte) 0);
    int number = 0;
    for (long at = HEADER_BYTES; at + TAG_BYTES <= channel.size(); ) {
      ByteBuffer tag = Bytes.read(channel, at, TAG_BYTES).order(order);
      long end = at + TAG_BYTES + Integer.toUnsignedLong(tag.getInt(4));
      if (end > channel.size() || (tag.getInt(0) != MATRIX && tag.getInt(0) != COMPRESSED)) {
        throw new EOFException();
      }
      UnpackLimit.requireWithin(0, ++number);
      file.parse(
          new SequenceInputStream(new ByteArrayInputStream(header), new Part(channel, at, end)),
          number);
      at = end;
    }
    return file.variables;
  }

  private void parse(InputStream one, int number) throws IOException {
    try (Source source = Sources.wrapInputStream(new BufferedInputStream(one))) {
      Mat5.newReader(source)
          .setBufferAllocator(buffers)
          .disableSubsystemProcessing()
          .readMat()
          .getEntries()
          .forEach(entry -> add(entry.getName(), entry.getValue(), 0));
    } catch (BadFile e) {
      throw e;
    } catch (StackOverflowError e) {
      UnpackLimit.requireWithin(Integer.MAX_VALUE, 0);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The library believes whatever sizes a file claims.
      if (e.getCause() instanceof BadFile limit) {
        throw limit;
      }
      variables.fault(
          "variable "
              + number
              + (String.valueOf(e.getMessage()).contains("two dimensions")
                  ? " holds a struct array of more than two dimensions, which is not read"
                  : " is damaged, or of a kind that is not read"));
    }
  }

  private void add(String name, Array value, int depth) {
    UnpackLimit.requireWithin(depth, 0);
    int count = value.getNumElements();
    if (name.isEmpty() || count == 0 || variables.count() > UnpackLimit.MAX_ENTRIES) {
      return;
    }
    if (value instanceof Struct struct) {
      for (int i = 0; i < count && count <= Variables.MAX_ELEMENTS; i++) {
        for (String field : struct.getFieldNames()) {
          add(
              name + (count == 1 ? "" : "(" + (i + 1) + ")") + "." + field,
              struct.get(field, i),
              depth + 1);
        }
      }
    } else if (value instanceof Cell cell) {
      List<Array> elements = IntStream.range(0, count).<Array>mapToObj(cell::get).toList();
      if (elements.stream().anyMatch(Char.class::isInstance)) {
        variables.put(
            name,
            elements.stream()
                .map(
                    one ->
                        one instanceof Char text && text.getNumElements() > 0 ? text.getRow(0) : "")
                .toList());
      }
      for (int i = 0; i < count && count <= Variables.MAX_ELEMENTS; i++) {
        add(name + "{" + (i + 1) + "}", elements.get(i), depth + 1);
      }
    } else if (value instanceof Char text && !name.endsWith("}") && text.getNumDimensions() == 2) {
      variables.put(
          name,
          IntStream.range(0, text.getNumRows()).mapToObj(row -> text.getRow(row).strip()).toList());
    } else if (value instanceof Matrix matrix
        && !(matrix instanceof Sparse)
        && !matrix.isComplex()) {
      int rows = matrix.getNumRows();
      int columns = matrix.getNumCols();
      variables.put(
          name,
          new NumericArray(
              rows,
              columns,
              count / rows / columns,
              (row, column) -> matrix.getDouble((int) (column * rows + row))));
    }
  }

  /** A stretch of a file, which stays open. */
  private static final class Part extends InputStream {
    private final FileChannel file;
    private final long end;
    private long at;

    Part(FileChannel file, long start, long end) {
      this.file = file;
      this.at = start;
      this.end = end;
    }

    @Override
    public int read() throws IOException {
      return at < end ? Byte.toUnsignedInt(Bytes.read(file, at++, 1).get()) : -1;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int read =
          at < end
              ? file.read(ByteBuffer.wrap(buffer, from, (int) Math.min(length, end - at)), at)
              : -1;
      at += Math.max(0, read);
      return read;
    }
  }

  /** Keeps large matrices in mapped temporary files, so that a long recording needs no heap. */
  private static final class OnDisk implements BufferAllocator {
    private static final int MAX_ON_HEAP = 32 << 20;
    private static final int MIN_ON_DISK = 1 << 14;

    private final UnpackLimit limit;
    private long onHeap;

    OnDisk(UnpackLimit limit) {
      this.limit = limit;
    }

    @Override
    public ByteBuffer allocate(int bytes) {
      limit.take(Math.max(0, bytes));
      if (bytes < MIN_ON_DISK || onHeap + bytes <= MAX_ON_HEAP) {
        onHeap += bytes;
        return ByteBuffer.allocate(bytes);
      }
      try (FileChannel file = Bytes.temporary()) {
        return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void release(ByteBuffer buffer) {
      // A mapping goes when its buffer is collected.
    }
  }
}
