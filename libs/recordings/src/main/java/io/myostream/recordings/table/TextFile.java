package io.myostream.recordings.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A text file and its encoding.
 *
 * @param assumed true if nothing in the file or the options settled the encoding
 */
public record TextFile(Path path, Charset charset, boolean assumed) {
  private static final int MAX_LINE = 1 << 20;

  /** Finds the encoding: from a byte-order mark, else the stated one, else by content. */
  public static TextFile of(Path path, @Nullable String stated) throws IOException {
    String head = Bytes.head(path, 512);
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return new TextFile(path, Charset.forName("UTF-32"), false);
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return new TextFile(path, StandardCharsets.UTF_16, false);
    }
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return new TextFile(path, UTF_8, false);
    }
    if (stated != null) {
      try {
        return new TextFile(path, Charset.forName(stated), false);
      } catch (IllegalArgumentException e) {
        throw new BadFile(
            "the encoding '"
                + stated
                + "' is unknown; write one such as windows-1251 or Shift_JIS");
      }
    }
    if (mostlyZero(head, 1) != mostlyZero(head, 0)) {
      return new TextFile(
          path, mostlyZero(head, 1) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, false);
    }
    return isUtf8(path)
        ? new TextFile(path, UTF_8, false)
        : new TextFile(path, Charset.forName("windows-1252"), true);
  }

  private static boolean mostlyZero(String head, int parity) {
    return IntStream.range(0, head.length() / 2)
                .filter(i -> head.charAt(2 * i + parity) == 0)
                .count()
            * 3
        > head.length();
  }

  private static boolean isUtf8(Path path) throws IOException {
    try (Reader strict = new InputStreamReader(Bytes.open(path), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Whether its last line lacks a line end, as when a capture was stopped. */
  boolean endsInMidLine() throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      return file.size() > 0 && Character.isDigit(Bytes.read(file, file.size() - 1, 1).get());
    }
  }

  /** The text, without a byte-order mark. The caller closes it. */
  public BufferedReader open() throws IOException {
    BufferedReader text =
        new BufferedReader(
            new LineLimit(new InputStreamReader(Bytes.open(path), charset)), 1 << 16);
    try {
      text.mark(1);
      if (text.read() != '\ufeff') {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  /** Stops a file without line ends from being read into memory as one line. */
  private static final class LineLimit extends FilterReader {
    private long sinceLineEnd;

    LineLimit(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      int read = super.read(buffer, from, length);
      int last = from + read - 1;
      while (last >= from && buffer[last] != '\n' && buffer[last] != '\r') {
        last--;
      }
      sinceLineEnd = (last < from ? sinceLineEnd : 0) + from + read - 1 - last;
      if (sinceLineEnd > MAX_LINE) {
        throw new BadFile(
            "it has a line of over a million characters; a table needs one row per sample and one"
                + " column per channel");
      }
      return read;
    }
  }
}
