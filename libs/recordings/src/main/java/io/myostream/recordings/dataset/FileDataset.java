package io.myostream.recordings.dataset;

import static java.util.Objects.requireNonNull;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Manifest;
import io.myostream.recordings.NaturalOrder;
import io.myostream.signal.problem.InputWarning;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The recordings at a path: a folder with a manifest, or one file. */
public final class FileDataset implements Dataset {
  private final String name;
  private final SortedMap<String, List<RecordingFile>> files = new TreeMap<>(NaturalOrder.INSTANCE);

  private FileDataset(Path path, List<RecordingFile> found) {
    name = fileName(path);
    found.forEach(
        file -> files.computeIfAbsent(file.subject(), subject -> new ArrayList<>()).add(file));
  }

  /**
   * Finds the recordings, without reading them yet. A file within a dataset is read by that
   * dataset's manifest.
   *
   * @param options manifest keys that override the manifest, or stand in for a missing one
   */
  public static FileDataset open(Path path, Map<String, ?> options) {
    if (!Files.exists(path)) {
      throw new IllegalArgumentException("there is no file or folder " + path);
    }
    Path absolute = path.toAbsolutePath().normalize();
    if (Files.isDirectory(path)) {
      return ofFolder(absolute, absolute.resolve(Manifests.FILE_NAME), options);
    }
    if (fileName(path).matches(".*\\.ya?ml")) {
      return ofFolder(requireNonNull(absolute.getParent()), path, options);
    }
    for (Path folder = absolute.getParent(); folder != null; folder = folder.getParent()) {
      Path manifestFile = folder.resolve(Manifests.FILE_NAME);
      if (Files.isRegularFile(manifestFile)) {
        List<RecordingFile> own =
            matching(
                folder, Manifests.read(manifestFile, options), List.of(relative(folder, absolute)));
        if (!own.isEmpty()) {
          return new FileDataset(path, own);
        }
        break;
      }
    }
    String subject = fileName(path).replaceFirst("(?<=.)(\\.[^.]*)?(\\.gz)?$", "");
    return new FileDataset(
        path,
        List.of(
            new RecordingFile(
                path, fileName(path), Map.of("subject", subject), Manifests.of(options))));
  }

  private static FileDataset ofFolder(Path folder, Path manifestFile, Map<String, ?> options) {
    if (!Files.isRegularFile(manifestFile)) {
      throw new IllegalArgumentException(
          folder
              + " has no "
              + Manifests.FILE_NAME
              + "; add one that names the files, such as files:"
              + " \"{subject}/{gesture}_{repetition}.csv\" (see docs/recordings.md)");
    }
    Manifest manifest = Manifests.read(manifestFile, options);
    List<String> paths = pathsIn(folder);
    List<RecordingFile> found = matching(folder, manifest, paths);
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the pattern \""
              + manifest.files()
              + "\" in "
              + manifestFile
              + " matches no file; "
              + (paths.isEmpty()
                  ? "the folder holds none"
                  : "the folder has files such as " + paths.get(paths.size() / 2)));
    }
    requireKnown(
        manifest.test().sessions(), found, RecordingFile::session, "session", manifestFile);
    requireKnown(
        manifest.test().subjects(), found, RecordingFile::subject, "subject", manifestFile);
    return new FileDataset(folder, found);
  }

  /** A misspelt name would quietly move test data to the training side. */
  private static void requireKnown(
      List<String> names,
      List<RecordingFile> found,
      Function<RecordingFile, String> part,
      String what,
      Path manifestFile) {
    List<String> known = found.stream().map(part).distinct().toList();
    for (String name : names) {
      if (known.stream().noneMatch(k -> Manifest.code(k).equals(Manifest.code(name)))) {
        throw new IllegalArgumentException(
            manifestFile
                + " reserves the "
                + what
                + " '"
                + name
                + "' for testing, but the files have only "
                + String.join(", ", known));
      }
    }
  }

  private static List<RecordingFile> matching(Path folder, Manifest manifest, List<String> paths) {
    if (manifest.files() == null) {
      throw new IllegalArgumentException(
          "the manifest in "
              + folder
              + " needs a files pattern, such as files: \"{subject}/{gesture}_{repetition}.csv\"");
    }
    FilePattern pattern = new FilePattern(manifest.files(), folder);
    List<RecordingFile> found = new ArrayList<>();
    for (String path : paths) {
      pattern
          .match(path)
          .ifPresent(
              parts -> {
                Map<String, String> all = new HashMap<>(parts);
                all.putIfAbsent("subject", fileName(folder));
                found.add(new RecordingFile(folder.resolve(path), path, all, manifest));
              });
    }
    return found;
  }

  private static List<String> pathsIn(Path folder) {
    try (Stream<Path> walk = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> relative(folder, file))
          .filter(
              path -> !path.startsWith(".") && !path.contains("/.") && !path.matches(".*\\.ya?ml"))
          .sorted(NaturalOrder.INSTANCE)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String relative(Path folder, Path file) {
    return folder.relativize(file).toString().replace(File.separatorChar, '/');
  }

  private static String fileName(Path path) {
    return String.valueOf(path.getFileName());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> subjects() {
    return List.copyOf(files.keySet());
  }

  @Override
  public List<RecordingFile> sources(String subject) {
    return files.getOrDefault(subject, List.of());
  }

  @Override
  public List<String> testSubjects() {
    return subjects().stream()
        .filter(subject -> sources(subject).get(0).isOfTestSubject())
        .toList();
  }

  /** Whether its manifest or an option names continuous targets. */
  public boolean namesTargets() {
    return sources(files.firstKey()).get(0).namesTargets();
  }

  /** Each warning once, with the first file that it is about. */
  @Override
  public List<String> warnings() {
    return warnings(InputWarning::message);
  }

  @Override
  public List<String> warnings(Function<InputWarning, String> wording) {
    List<RecordingFile> all = files.values().stream().flatMap(List::stream).toList();
    Warnings warnings = new Warnings(all.size() > 1);
    all.forEach(
        file ->
            file.warnings().forEach(warning -> warnings.add(file.name(), wording.apply(warning))));
    return warnings.list();
  }
}
