package io.myostream.recordings.binary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * Walks the chunks of an XDF file. Each is a length, a tag, and for most tags a stream's number.
 */
final class XdfChunks {
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;
  private static final int MAGIC_BYTES = 4;
  private static final int MAX_CHUNK_BYTES = 32 << 20;

  /** Takes the chunks that belong to a stream. */
  @FunctionalInterface
  interface Visitor {
    void visit(int tag, int stream, ByteBuffer content);
  }

  private XdfChunks() {}

  /** False if the file ends within a chunk, as it does when the recorder was not stopped. */
  static boolean walk(Path file, Visitor visitor) throws IOException {
    try (InputStream in = Bytes.open(file)) {
      in.skipNBytes(MAGIC_BYTES);
      for (int width; (width = in.read()) >= 0; ) {
        byte[] size = in.readNBytes(width);
        if (size.length < width) {
          return false;
        }
        long length = count(width, ByteBuffer.wrap(size).order(LITTLE_ENDIAN));
        if (length > MAX_CHUNK_BYTES) {
          throw new BadFile(
              "it has a chunk of over "
                  + (MAX_CHUNK_BYTES >> 20)
                  + " MB, the limit; load it with pyxdf, and save the EMG with numpy.save");
        }
        ByteBuffer content = ByteBuffer.wrap(in.readNBytes((int) length)).order(LITTLE_ENDIAN);
        if (content.limit() < length) {
          return false;
        }
        int tag = content.getShort();
        if (tag >= STREAM_HEADER && tag <= CLOCK_OFFSET) {
          visitor.visit(tag, content.getInt(), content);
        }
      }
      return true;
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw (EOFException) new EOFException("a chunk is shorter than it says").initCause(e);
    }
  }

  /** A count that is stored after a byte which gives its width. */
  static long count(ByteBuffer bytes) {
    return count(bytes.get(), bytes);
  }

  private static long count(int width, ByteBuffer bytes) {
    long count =
        switch (width) {
          case Byte.BYTES -> Byte.toUnsignedLong(bytes.get());
          case Integer.BYTES -> Integer.toUnsignedLong(bytes.getInt());
          case Long.BYTES -> bytes.getLong();
          default -> -1;
        };
    if (count < 0) {
      throw new BufferUnderflowException();
    }
    return count;
  }
}
