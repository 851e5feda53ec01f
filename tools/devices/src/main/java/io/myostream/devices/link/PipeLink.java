package io.myostream.devices.link;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * Standard input, or any stream that has no read timeout of its own. Closing it does nothing, since
 * a pipe cannot be opened again.
 */
public final class PipeLink implements Link {
  private static final int CHUNK_BYTES = 16_384;

  /** An empty chunk is the end. */
  private final BlockingQueue<byte[]> chunks = new ArrayBlockingQueue<>(4);

  private ByteBuffer current = ByteBuffer.allocate(0);
  private boolean ended;

  /** Starts reading. */
  public PipeLink(InputStream in) {
    Thread reader = new Thread(() -> pump(in), "pipe-reader");
    reader.setDaemon(true);
    reader.start();
  }

  private void pump(InputStream in) {
    byte[] buffer = new byte[CHUNK_BYTES];
    try {
      int count;
      do {
        count = readOrEnd(in, buffer);
        chunks.put(Arrays.copyOf(buffer, count));
      } while (count > 0);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static int readOrEnd(InputStream in, byte[] buffer) {
    try {
      return Math.max(0, in.read(buffer));
    } catch (IOException broken) {
      return 0;
    }
  }

  /** Throws {@link EOFException} once the input has ended. */
  @Override
  public int read(byte[] into) throws IOException {
    if (!ended && !current.hasRemaining()) {
      try {
        byte[] chunk = chunks.poll(READ_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        if (chunk == null) {
          return 0;
        }
        current = ByteBuffer.wrap(chunk);
        ended = chunk.length == 0;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
    if (ended) {
      throw new EOFException("the input has ended");
    }
    int count = Math.min(into.length, current.remaining());
    current.get(into, 0, count);
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    throw new IOException("standard input is only read");
  }

  @Override
  public void close() {}
}
