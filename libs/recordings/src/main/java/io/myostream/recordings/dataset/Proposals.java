package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.reader.Readers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out the manifest of a folder that has none. */
final class Proposals {
  private static final Pattern NOT_A_RECORDING =
      Pattern.compile(
          "(?i)(.*/)?(readme|licen[sc]e|notes?|changes|changelog|participants|metadata|info)(\\.\\w+)?");
  private static final List<String> MORE_EXTENSIONS =
      List.of(".hea", ".dat", ".bin", ".raw", ".log", ".asc", ".emg");
  private static final int MAX_SHOWN = 8;

  /** The manifest's keys, and their account for the user. */
  record Proposed(Map<String, Object> keys, Proposal proposal) {}

  private Proposals() {}

  static Proposed of(Path folder, List<String> paths, Map<String, ?> options) {
    List<String> recordings = recordings(paths);
    if (recordings.isEmpty() && !options.containsKey("files")) {
      throw new IllegalArgumentException(
          folder
              + " has no "
              + Manifests.FILE_NAME
              + ", and no file that looks like a recording"
              + (paths.stream().anyMatch(path -> extension(path).equals(".zip"))
                  ? "; an archive within it is not opened, so unzip that first"
                  : "; add one that names the files, such as files:"
                      + " \"{subject}/{gesture}_{repetition}.csv\" (see docs/recordings.md)"));
    }
    Map<String, Object> keys = new LinkedHashMap<>();
    Map<String, String> reasons = Map.of();
    List<String> explanation = new ArrayList<>();
    keys.put("files", "");
    if (!options.containsKey("files")) {
      Optional<String> side =
          LabelFile.patternBeside(recordings.get(0), paths)
              .filter(found -> !options.containsKey("labelFile"));
      side.ifPresent(pattern -> keys.put("labelFile", pattern));
      side.ifPresent(
          pattern ->
              explanation.add(
                  "The labels come from the file " + pattern + " beside each recording."));
      boolean own = side.isEmpty() && hasLabels(folder, recordings, options);
      if (own) {
        explanation.add("The labels come from within the files.");
      }
      String extension = extension(recordings.get(0));
      NameRoles roles =
          new NameRoles(
              NameFields.of(
                  recordings.stream()
                      .map(path -> path.substring(0, path.length() - extension.length()))
                      .toList()),
              own || side.isPresent() || options.containsKey("labelFile"));
      keys.put("files", roles.pattern() + extension);
      reasons = roles.reasons();
    }
    keys.putAll(new TreeMap<>(options));
    return explained(folder, paths, keys, reasons, explanation);
  }

  private static Proposed explained(
      Path folder,
      List<String> paths,
      Map<String, Object> keys,
      Map<String, String> reasons,
      List<String> explanation) {
    Manifest manifest = Manifests.of(keys);
    String files = String.valueOf(manifest.files());
    FilePattern pattern = new FilePattern(files, folder);
    List<String> others = paths.stream().filter(path -> !LabelFile.isOne(manifest, path)).toList();
    List<Map<String, String>> matches =
        others.stream().flatMap(path -> pattern.match(path).stream()).toList();
    Map<String, List<String>> parts = new LinkedHashMap<>();
    for (String part : List.of("subject", "session", "gesture", "repetition")) {
      List<String> values =
          matches.stream()
              .flatMap(match -> Stream.ofNullable(match.get(part)))
              .distinct()
              .sorted(NaturalOrder.INSTANCE)
              .toList();
      if (!values.isEmpty()) {
        parts.put(part, values);
        explanation.add(
            "{"
                + part
                + "} is "
                + some(values)
                + (reasons.containsKey(part) ? " (" + reasons.get(part) + ")." : "."));
      }
    }
    if (!parts.containsKey("subject")) {
      explanation.add("All files are taken to be one person's.");
    }
    List<String> sessions = parts.getOrDefault("session", List.of());
    List<String> tests = sessions.stream().filter(name -> name.matches("(?i)test.*")).toList();
    if (!keys.containsKey("test") && !tests.isEmpty() && tests.size() < sessions.size()) {
      keys.put("test", Map.of("sessions", tests));
      explanation.add("The test data is " + some(tests) + ", by its name.");
    }
    List<String> leftOut = others.stream().filter(path -> pattern.match(path).isEmpty()).toList();
    if (!leftOut.isEmpty()) {
      explanation.add("It leaves out " + some(leftOut) + ".");
    }
    return new Proposed(
        keys,
        new Proposal(
            files, Manifests.text(keys), parts, matches.size(), leftOut, List.copyOf(explanation)));
  }

  /** The largest family of files that could be recordings: one extension, at one depth. */
  private static List<String> recordings(List<String> paths) {
    Set<String> all = new HashSet<>(paths);
    List<String> known =
        paths.stream()
            .filter(
                path -> !NOT_A_RECORDING.matcher(path).matches() && !LabelFile.looksLikeOne(path))
            .filter(
                path -> !path.endsWith(".dat") || !all.contains(path.replaceFirst("dat$", "hea")))
            .filter(
                path ->
                    Stream.concat(Readers.extensions().stream(), MORE_EXTENSIONS.stream())
                        .anyMatch(extension(path).replace(".gz", "")::equals))
            .toList();
    if (known.isEmpty()) {
      return known;
    }
    List<String> family =
        NameFields.commonest(
            known, path -> extension(path) + path.chars().filter(c -> c == '/').count());
    // A few files without the others' numbers, such as summary.csv, would hide the pattern.
    List<String> alike =
        NameFields.commonest(
            family,
            path -> path.replaceFirst(".*/", "").replaceAll("\\d+", "0").replaceAll("\\D", ""));
    return 4 * alike.size() >= 3 * family.size() ? alike : family;
  }

  private static String extension(String path) {
    return path.substring(path.replaceFirst("(?i)\\.\\w+(\\.gz)?$", "").length())
        .toLowerCase(Locale.ROOT);
  }

  private static boolean hasLabels(Path folder, List<String> recordings, Map<String, ?> options) {
    for (String path :
        Stream.of(0, recordings.size() - 1).distinct().map(recordings::get).toList()) {
      SampleCollector samples = new SampleCollector(block -> {});
      try {
        Readers.read(folder.resolve(path), Manifests.of(options), samples);
      } catch (IllegalArgumentException e) {
        // Reading the dataset reports it, after the user has seen the proposal.
        continue;
      }
      if (samples.labels().stream().anyMatch(run -> !run.label().isEmpty())) {
        return true;
      }
    }
    return false;
  }

  private static String some(List<String> values) {
    return String.join(", ", values.subList(0, Math.min(values.size(), MAX_SHOWN)))
        + (values.size() > MAX_SHOWN ? " and " + (values.size() - MAX_SHOWN) + " more" : "");
  }
}
