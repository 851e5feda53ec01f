package io.myostream.training.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder that only this user can read, and that is deleted with all that it holds. */
public final class TemporaryFolder implements AutoCloseable {
  private final Path path;

  public TemporaryFolder() throws IOException {
    path = Files.createTempDirectory("myostream");
  }

  /** Where it is. */
  public Path path() {
    return path;
  }

  /** The files in it and below it, in order. */
  public List<Path> files() throws IOException {
    return entries().stream().filter(Files::isRegularFile).toList();
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> all = Files.walk(path)) {
      return all.sorted().toList();
    }
  }

  @Override
  public void close() throws IOException {
    List<Path> entries = entries();
    for (int i = entries.size() - 1; i >= 0; i--) {
      Files.delete(entries.get(i));
    }
  }
}
