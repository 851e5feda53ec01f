package io.myostream.recordings.dataset;

import static java.util.Objects.requireNonNull;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Manifest;
import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.dataset.RecordingFile.Home;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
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
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The recordings at a path: a folder, a zip archive of one, or one file. Only a dataset in an
 * archive needs closing, and what is left open goes when the JVM ends.
 */
public final class FileDataset implements Dataset, AutoCloseable {
  private final String name;
  private final SortedMap<String, List<RecordingFile>> files = new TreeMap<>(NaturalOrder.INSTANCE);
  private final Set<String> optionKeys;
  private @Nullable Proposal proposal;
  private @Nullable ZipFolder unpacked;

  private FileDataset(Path path, List<RecordingFile> found, Map<String, ?> options) {
    name = fileName(path);
    optionKeys = Set.copyOf(options.keySet());
    found.forEach(
        file -> files.computeIfAbsent(file.subject(), subject -> new ArrayList<>()).add(file));
  }

  /**
   * Finds the recordings, without reading them yet. A file within a dataset is read by that
   * dataset's manifest. A folder or archive needs a manifest, or a files pattern among the options.
   *
   * @param options manifest keys that override the manifest, or stand in for a missing one
   */
  public static FileDataset open(Path path, Map<String, ?> options) {
    FileDataset dataset = openOrPropose(path, options);
    Proposal guess = dataset.proposal;
    if (guess != null && !options.containsKey("files")) {
      dataset.close();
      throw new InvalidInputException(
          path
              + " has no "
              + Manifests.FILE_NAME
              + "; its files seem to be named \""
              + guess.files()
              + "\", so check that and save it, or state the pattern",
          Remedy.SAVE_MANIFEST);
    }
    return dataset;
  }

  /**
   * The same, but a folder or archive with no manifest is read by a {@link #proposal}. That is a
   * guess, so show it to the user before anything is scored or stored.
   */
  public static FileDataset openOrPropose(Path path, Map<String, ?> options) {
    if (!Files.exists(path)) {
      throw new IllegalArgumentException("there is no file or folder " + path);
    }
    Path absolute = path.toAbsolutePath().normalize();
    if (Files.isDirectory(path)) {
      return ofFolder(absolute, absolute, absolute.resolve(Manifests.FILE_NAME), options);
    }
    if (fileName(path).matches("(?i).*\\.ya?ml")) {
      Path folder = requireNonNull(absolute.getParent());
      return ofFolder(folder, folder, path, options);
    }
    if (ZipFolder.isArchive(path)) {
      return ofArchive(path, options);
    }
    if (options.containsKey("files")) {
      throw new IllegalArgumentException(
          path + " is one file, so a files pattern has nothing to match; give its folder");
    }
    for (Path folder = absolute.getParent(); folder != null; folder = folder.getParent()) {
      Path manifestFile = folder.resolve(Manifests.FILE_NAME);
      if (Files.isRegularFile(manifestFile)) {
        List<RecordingFile> own =
            matching(
                folder,
                folder,
                Manifests.read(manifestFile, options),
                List.of(relative(folder, absolute)));
        if (!own.isEmpty()) {
          return new FileDataset(path, own, options);
        }
        break;
      }
    }
    RecordingFile file =
        new RecordingFile(
            path,
            fileName(path),
            Map.of("subject", stem(path)),
            Manifests.of(options),
            new Home(null, path, new Siblings()));
    return new FileDataset(path, List.of(file), options);
  }

  private static FileDataset ofArchive(Path archive, Map<String, ?> options) {
    ZipFolder zip = ZipFolder.unpack(archive);
    Path root = zip.root();
    try {
      FileDataset dataset = ofFolder(root, archive, root.resolve(Manifests.FILE_NAME), options);
      dataset.unpacked = zip;
      return dataset;
    } catch (RuntimeException e) {
      zip.close();
      throw e instanceof IllegalArgumentException refusal
          ? new Home(root, archive, new Siblings()).reworded(refusal)
          : e;
    }
  }

  private static FileDataset ofFolder(
      Path folder, Path shown, Path manifestFile, Map<String, ?> options) {
    List<String> paths = pathsIn(folder);
    Proposals.Proposed proposed = null;
    if (!Files.isRegularFile(manifestFile)) {
      Manifests.refuseMisnamed(folder);
      proposed = Proposals.of(folder, paths, options);
    }
    Manifest manifest =
        proposed == null ? Manifests.read(manifestFile, options) : Manifests.of(proposed.keys());
    List<RecordingFile> found = matching(folder, shown, manifest, paths);
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the pattern \""
              + manifest.files()
              + "\" in "
              + (proposed == null ? manifestFile : folder)
              + " matches no file; "
              + (paths.isEmpty()
                  ? "the folder holds none"
                  : "the folder has files such as " + paths.get(paths.size() / 2)));
    }
    requireKnown(
        manifest.test().sessions(), found, RecordingFile::session, "session", manifestFile);
    requireKnown(
        manifest.test().subjects(), found, RecordingFile::subject, "subject", manifestFile);
    FileDataset dataset = new FileDataset(shown, found, options);
    dataset.proposal = proposed == null ? null : proposed.proposal();
    return dataset;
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

  private static List<RecordingFile> matching(
      Path folder, Path shown, Manifest manifest, List<String> paths) {
    if (manifest.files() == null) {
      throw new IllegalArgumentException(
          "the manifest in "
              + folder
              + " needs a files pattern, such as files: \"{subject}/{gesture}_{repetition}.csv\"");
    }
    FilePattern pattern = new FilePattern(manifest.files(), folder);
    List<RecordingFile> found = new ArrayList<>();
    Home home = new Home(folder, shown, new Siblings());
    for (String path : paths) {
      pattern
          .match(path)
          .filter(parts -> !LabelFile.isOne(manifest, path))
          .ifPresent(
              parts -> {
                Map<String, String> all = new HashMap<>(parts);
                all.putIfAbsent("subject", shown.equals(folder) ? fileName(folder) : stem(shown));
                found.add(new RecordingFile(folder.resolve(path), path, all, manifest, home));
              });
    }
    found.forEach(home.siblings()::add);
    return found;
  }

  private static List<String> pathsIn(Path folder) {
    try (Stream<Path> walk = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> relative(folder, file))
          .filter(
              path ->
                  !path.startsWith(".") && !path.contains("/.") && !path.matches("(?i).*\\.ya?ml"))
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

  private static String stem(Path file) {
    return fileName(file).replaceFirst("(?<=.)(\\.[^.]*)?(\\.gz)?$", "");
  }

  /** The manifest that it is read by, if it has none of its own. */
  public Optional<Proposal> proposal() {
    return Optional.ofNullable(proposal);
  }

  /** Deletes what was unpacked from an archive, after which its recordings cannot be read. */
  @Override
  public void close() {
    if (unpacked != null) {
      unpacked.close();
    }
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
    Warnings warnings =
        new Warnings(all.size() > 1, all.stream().filter(file -> file.seen() != null).count());
    all.forEach(
        file ->
            file.warnings().forEach(warning -> warnings.add(file.name(), wording.apply(warning))));
    return Stream.concat(unusedOptions().stream().map(wording), warnings.list().stream()).toList();
  }

  List<InputWarning> unusedOptions() {
    return UnusedOptions.of(files.values().stream().flatMap(List::stream).toList(), optionKeys);
  }
}
