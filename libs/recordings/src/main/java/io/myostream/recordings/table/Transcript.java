package io.myostream.recordings.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A temporary table of tab-separated text, so that a sheet or a log is read as any table is. */
final class Transcript implements Closeable {
  private final Path path = Files.createTempFile("myostream", ".tsv");
  private final BufferedWriter out = Files.newBufferedWriter(path);

  Transcript() throws IOException {}

  void add(List<String> cells) throws IOException {
    for (int c = 0; c < cells.size(); c++) {
      String cell = cells.get(c).replace('\t', ' ').replace('\n', ' ').replace('\r', ' ');
      out.write(c == 0 ? "" : "\t");
      out.write(
          cells.size() == 1 || cell.indexOf('"') < 0
              ? cell
              : '"' + cell.replace("\"", "\"\"") + '"');
    }
    out.write('\n');
  }

  /** What has been added. */
  TextFile text() throws IOException {
    out.flush();
    return new TextFile(path, UTF_8, false);
  }

  @Override
  public void close() throws IOException {
    try {
      out.close();
    } finally {
      Files.delete(path);
    }
  }
}
