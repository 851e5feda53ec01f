package io.myostream.devices.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Consumer;

/** Cuts bytes into lines, which end in a line feed, a carriage return or both. */
public final class LineSplitter {
  private static final int MAX_LINE_BYTES = 1 << 15;

  private final byte[] line = new byte[MAX_LINE_BYTES];
  private int length;
  private boolean overlong;

  /** Hands over each line that these bytes complete, unless it is empty. */
  public void accept(byte[] bytes, int count, Consumer<String> lines) {
    for (int i = 0; i < count; i++) {
      byte next = bytes[i];
      if (next == '\n' || next == '\r') {
        finish(lines);
      } else if (length < line.length) {
        line[length++] = next;
      } else {
        overlong = true;
      }
    }
  }

  /** Hands over the line that has no end yet. One that is too long becomes unreadable. */
  void finish(Consumer<String> lines) {
    if (length > 0) {
      String text = overlong ? "\ufffd" : new String(line, 0, length, UTF_8);
      length = 0;
      overlong = false;
      lines.accept(text);
    }
  }
}
