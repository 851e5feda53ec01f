package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Outside programs for the thorough tests. Each is fetched once into a cache folder, and nothing is
 * installed on the system. A test is skipped if the package manager that it needs is missing.
 */
final class Installed {
  private static final Path CACHE =
      Optional.ofNullable(System.getenv("MYOSTREAM_TEST_CACHE"))
          .map(Path::of)
          .orElse(Path.of(System.getProperty("user.home"), ".cache", "myostream-tests"))
          .toAbsolutePath();

  private interface Installer {
    void installInto(Path folder) throws IOException;
  }

  private Installed() {}

  /**
   * The prefix of an environment of conda-forge packages, such as {@code etcd} or {@code etcd=3}.
   */
  static Path conda(String... packages) {
    return once(
        "conda-" + String.join("+", packages),
        folder ->
            run(
                List.of(
                    "micromamba",
                    "create",
                    "--yes",
                    "--prefix",
                    folder,
                    "--override-channels",
                    "--channel",
                    "conda-forge"),
                packages));
  }

  /**
   * The root under which Debian packages are unpacked, with the dependencies that the system lacks.
   * Their programs, such as {@code usr/bin/runc}, may need its {@link #environment}.
   */
  static Path debian(String... packages) {
    return once(
        "debian-" + String.join("+", packages),
        folder -> {
          Path apt = folder.resolve("apt");
          Files.createDirectories(apt.resolve("lists/partial"));
          Files.createDirectories(apt.resolve("archives/partial"));
          List<String> aptGet =
              List.of(
                  "apt-get",
                  "-qq",
                  "-oDebug::NoLocking=true",
                  "-oDir::State::lists=" + apt.resolve("lists"),
                  "-oDir::Cache=" + apt);
          run(aptGet, "update");
          List<String> download = new ArrayList<>(aptGet);
          download.addAll(
              List.of("install", "--download-only", "--reinstall", "--no-install-recommends"));
          run(download, packages);
          for (Path file : list(apt.resolve("archives"))) {
            if (file.toString().endsWith(".deb")) {
              run(List.of("dpkg-deb", "--extract", file, folder));
            }
          }
          delete(apt);
        });
  }

  /** The variables that let a program under a {@link #debian} root find its libraries and peers. */
  static Map<String, String> environment(Path root) {
    return Map.of(
        "PATH",
        searchPath(Stream.of("usr/bin", "usr/sbin", "bin", "sbin").map(root::resolve))
            + File.pathSeparator
            + System.getenv("PATH"),
        "LD_LIBRARY_PATH",
        searchPath(
            Stream.of("usr/lib", "lib")
                .map(root::resolve)
                .filter(Files::isDirectory)
                .flatMap(lib -> list(lib).stream())
                .filter(folder -> folder.getFileName().toString().contains("-linux-"))));
  }

  /**
   * An unpacked Maven archive, or the one folder in it if it holds nothing else.
   *
   * @param coordinates {@code group:artifact:version:type}, and then any {@code :classifier}
   */
  static Path maven(String coordinates) {
    Path unpacked =
        once(
            "maven-" + coordinates,
            folder ->
                run(
                    List.of(
                        "mvn",
                        "--batch-mode",
                        "--quiet",
                        "--non-recursive",
                        "--file",
                        Program.ROOT.resolve("pom.xml"),
                        "dependency:unpack",
                        "-Dartifact=" + coordinates,
                        "-DoutputDirectory=" + folder,
                        "-Dmdep.overWriteReleases=true")));
    List<Path> top = list(unpacked);
    return top.size() == 1 && Files.isDirectory(top.get(0)) ? top.get(0) : unpacked;
  }

  /**
   * Installs in place, since a conda environment cannot be moved. So a folder counts only once its
   * marker is written, and a file lock keeps two builds from filling it together.
   */
  private static synchronized Path once(String description, Installer installer) {
    String name = description.replaceAll("[^\\w.+-]", "_");
    Path folder = CACHE.resolve(name);
    Path marker = CACHE.resolve(name + ".complete");
    return Program.unchecked(
        () -> {
          try (FileChannel lock =
              FileChannel.open(
                  Files.createDirectories(CACHE).resolve(name + ".lock"),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(marker) || !Files.exists(folder)) {
              Files.deleteIfExists(marker);
              delete(folder);
              installer.installInto(folder);
              Files.createFile(marker);
            }
          }
          return folder;
        });
  }

  private static void run(List<?> command, String... more) {
    String name = command.get(0).toString();
    assumeTrue(Program.onPath(name).isPresent(), "this test needs " + name + " on the PATH");
    try (Program program =
        new Program(
            Map.of(),
            Stream.concat(command.stream().map(String::valueOf), Stream.of(more)).toList())) {
      assertThat(program.exitCode()).as(() -> program.out() + program.err()).isZero();
    }
  }

  private static String searchPath(Stream<Path> folders) {
    return folders.map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  private static List<Path> list(Path folder) {
    return Program.unchecked(
        () -> {
          try (Stream<Path> paths = Files.list(folder)) {
            return paths.toList();
          }
        });
  }

  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> paths = Files.walk(folder)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
