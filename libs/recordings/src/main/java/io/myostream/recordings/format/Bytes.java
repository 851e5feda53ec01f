package io.myostream.recordings.format;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;

/** Opens files that may be compressed with gzip. */
public final class Bytes {
  private static final int BUFFER = 1 << 16;

  private Bytes() {}

  /** The file's content, unpacked if need be. The caller closes it. */
  public static InputStream open(Path file) throws IOException {
    InputStream raw = new BufferedInputStream(Files.newInputStream(file), BUFFER);
    try {
      raw.mark(3);
      boolean gzip = isGzip(raw);
      raw.reset();
      return gzip
          ? new BufferedInputStream(
              new UnpackLimit(file).counting(new GZIPInputStream(raw, BUFFER)), BUFFER)
          : raw;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  private static boolean isGzip(InputStream start) throws IOException {
    return start.read() == 0x1f && start.read() == 0x8b && start.read() == 8;
  }

  /** The same for reading at any place, by way of a temporary file if need be. */
  public static FileChannel openSeekable(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file)) {
      if (!isGzip(raw)) {
        return FileChannel.open(file);
      }
    }
    FileChannel unpacked = temporary();
    try (InputStream in = open(file)) {
      in.transferTo(Channels.newOutputStream(unpacked));
      return unpacked;
    } catch (IOException | BadFile e) {
      unpacked.close();
      throw e;
    }
  }

  /** A file that only this user can read, and that goes when it is closed. */
  public static FileChannel temporary() throws IOException {
    return FileChannel.open(
        Files.createTempFile("myostream", null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Exactly these bytes of a file. */
  public static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (position < 0
          || position >= file.size()
          || file.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }

  /** The start of the file's content, as one character per byte. */
  public static String head(Path file, int length) throws IOException {
    try (InputStream in = open(file)) {
      return new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    }
  }
}
