package io.myostream.recordings.dataset;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.UnpackLimit;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip archive, unpacked into a temporary folder that goes on closing or when the JVM ends. */
final class ZipFolder implements AutoCloseable {
  private static final Set<ZipFolder> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> OPEN.forEach(ZipFolder::close), "zip-clean-up"));
  }

  private final Path temporary;

  private ZipFolder(Path temporary) {
    this.temporary = temporary;
    OPEN.add(this);
  }

  /** Whether it is a zip archive, and not a format that is built on one. */
  static boolean isArchive(Path file) {
    if (!Files.isRegularFile(file)
        || String.valueOf(file.getFileName()).matches("(?i).*\\.(npz|xls[xmb]|ods)")) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read() != 'P' || in.read() != 'K' || in.read() > 5) {
        return false;
      }
      try (ZipFile zip = open(file)) {
        return zip.getEntry("[Content_Types].xml") == null && zip.getEntry("mimetype") == null;
      }
    } catch (ZipException | EOFException e) {
      // Unpacking it names the damage.
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  static ZipFolder unpack(Path archive) {
    try {
      ZipFolder folder = new ZipFolder(Files.createTempDirectory("myostream-zip"));
      try {
        folder.fill(archive);
        return folder;
      } catch (IOException | RuntimeException e) {
        folder.close();
        throw e;
      }
    } catch (BadFile e) {
      throw new IllegalArgumentException(archive + ": " + e.getMessage(), e);
    } catch (FileAlreadyExistsException | InvalidPathException e) {
      throw new IllegalArgumentException(
          archive + ": it holds a name twice, or one that no file can have; zip the folder again",
          e);
    } catch (ZipException | EOFException e) {
      String cause = String.valueOf(e.getMessage());
      throw new IllegalArgumentException(
          archive
              + (cause.contains("encrypted") || cause.contains("compression method")
                  ? ": it has a password, or another compression than deflate; unzip it first"
                  : ": the archive is cut short or corrupt; copy it again from its source"),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot unpack " + archive, e);
    }
  }

  /** Windows writes names in its old code page, and macOS in UTF-8 without saying so. */
  private static ZipFile open(Path archive) throws IOException {
    try {
      return new ZipFile(archive.toFile());
    } catch (ZipException e) {
      return new ZipFile(archive.toFile(), Charset.forName("IBM437"));
    }
  }

  private void fill(Path archive) throws IOException {
    try (ZipFile zip = open(archive)) {
      UnpackLimit.requireWithin(0, zip.size());
      List<? extends ZipEntry> entries =
          zip.stream()
              .filter(entry -> !name(entry).endsWith("/") && !name(entry).startsWith("__MACOSX/"))
              .toList();
      UnpackLimit declared = new UnpackLimit(archive);
      entries.forEach(entry -> declared.take(entry.getSize()));
      // The sizes that an archive declares may be false.
      UnpackLimit actual = new UnpackLimit(archive);
      for (ZipEntry entry : entries) {
        Path file = temporary.resolve(name(entry)).normalize();
        if (!file.startsWith(temporary) || file.equals(temporary)) {
          throw new BadFile("it holds a path that leads out of the archive; zip the folder again");
        }
        UnpackLimit.requireWithin(file.getNameCount() - temporary.getNameCount(), 0);
        Files.createDirectories(file.resolveSibling(""));
        try (CheckedInputStream in =
            new CheckedInputStream(actual.counting(zip.getInputStream(entry)), new CRC32())) {
          Files.copy(in, file);
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum");
          }
        }
      }
    }
  }

  private static String name(ZipEntry entry) {
    return entry.getName().replace('\\', '/');
  }

  /** The dataset's folder: the top, or the one folder that holds everything. */
  Path root() {
    Path root = temporary;
    while (true) {
      try (Stream<Path> listed = Files.list(root)) {
        List<Path> shown =
            listed.filter(path -> !String.valueOf(path.getFileName()).startsWith(".")).toList();
        if (shown.size() != 1 || !Files.isDirectory(shown.get(0))) {
          return root;
        }
        root = shown.get(0);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public void close() {
    if (OPEN.remove(this)) {
      try (Stream<Path> walk = Files.walk(temporary)) {
        for (Path path : walk.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
