package io.myostream.recordings;

import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.InputStream;

/** The files that src/test/python/write_samples.py made with other people's writers. */
public final class WrittenFiles {
  public static final Signal SIGNAL = new Signal(new float[2][120]);

  static {
    for (int i = 0; i < SIGNAL.length(); i++) {
      SIGNAL.channel(0)[i] = value(i, 0);
      SIGNAL.channel(1)[i] = value(i, 1);
    }
  }

  private WrittenFiles() {}

  private static float value(long i, int c) {
    return ((i * i * 7919 + i * 104_729 + (c + 1) * (i + 3) * 1_299_709) % 4001 - 2000) / 4f;
  }

  public static byte[] bytes(String name) throws IOException {
    try (InputStream in = WrittenFiles.class.getResourceAsStream("/written/" + name)) {
      return in.readAllBytes();
    }
  }
}
