package io.myostream.recordings.format;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Counts what one file unpacks to, so that a small file cannot fill the disk or take hours. */
public final class UnpackLimit {
  /** The deepest that folders, groups, structs and cells may lie within each other. */
  public static final int MAX_DEPTH = 16;

  /** The most files in an archive, or variables in a file. */
  public static final int MAX_ENTRIES = 100_000;

  private static final long ALWAYS_ALLOWED = 256L << 20;
  private static final long NEVER_ALLOWED = 64L << 30;
  private static final int MAX_RATIO = 200;

  private final long limit;
  private long used;

  /** The allowance of this file. */
  public UnpackLimit(Path packed) throws IOException {
    limit = Math.min(NEVER_ALLOWED, Math.max(ALWAYS_ALLOWED, MAX_RATIO * Files.size(packed)));
  }

  /** Counts so many bytes, and throws {@link BadFile} if that passes the limit. */
  public void take(long bytes) {
    if (bytes < 0 || bytes > limit - used) {
      throw new BadFile(
          "it unpacks to more than "
              + (limit >> 20)
              + " MB, the limit for a file of its size; unpack it yourself, or save it without"
              + " compression");
    }
    used += bytes;
  }

  /** Throws {@link BadFile} if a file nests too deeply or has too many parts. */
  public static void requireWithin(int depth, int entries) {
    if (depth > MAX_DEPTH) {
      throw new BadFile(
          "it nests more than "
              + MAX_DEPTH
              + " levels deep, the limit; save the signal nearer the top");
    }
    if (entries > MAX_ENTRIES) {
      throw new BadFile("it has more than " + MAX_ENTRIES + " parts, the limit; split it up");
    }
  }

  /** A stream that counts what is read from it. */
  public InputStream counting(InputStream unpacked) {
    return new FilterInputStream(unpacked) {
      @Override
      public int read() throws IOException {
        int value = in.read();
        take(value < 0 ? 0 : 1);
        return value;
      }

      @Override
      public int read(byte[] buffer, int from, int length) throws IOException {
        int read = in.read(buffer, from, length);
        take(Math.max(0, read));
        return read;
      }
    };
  }
}
