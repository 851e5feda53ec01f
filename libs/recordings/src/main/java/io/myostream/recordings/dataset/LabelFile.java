package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the file beside a recording that holds its labels. */
final class LabelFile {
  private static final String NAME = "{name}";
  private static final Pattern USUAL_NAME =
      Pattern.compile("(?i)(.*[/_. -])?(labels?|events|annotations|markers|cues)\\.(csv|tsv|txt)");

  private LabelFile() {}

  static boolean looksLikeOne(String path) {
    return USUAL_NAME.matcher(path).matches();
  }

  /** A recording's name without its extension, and without the "_emg" that BIDS ends it with. */
  private static List<String> stems(String fileName) {
    String stem = fileName.replaceFirst("(?<=.)(\\.[^.]*)?(\\.gz)?$", "");
    return List.of(stem, stem.replaceFirst("(?i)[_.-](emg|data|signal)$", ""));
  }

  /** The pattern of a label file among {@code paths} that belongs to this recording. */
  static Optional<String> patternBeside(String recording, List<String> paths) {
    String folder = recording.substring(0, recording.lastIndexOf('/') + 1);
    return stems(recording.substring(folder.length())).stream()
        .flatMap(
            stem ->
                paths.stream()
                    .filter(path -> path.startsWith(folder + stem) && !path.equals(recording))
                    .map(path -> path.substring(folder.length() + stem.length()))
                    .filter(end -> end.matches("[_. -]\\p{L}+\\.\\w+") && looksLikeOne(end)))
        .map(end -> NAME + end)
        .findFirst();
  }

  /** Whether a path within the dataset is a label file, and so no recording. */
  static boolean isOne(Manifest manifest, String path) {
    String pattern = manifest.labelFile();
    return pattern != null
        && path.matches(
            Stream.of(pattern.replaceFirst("^(\\.\\.?/)+", "").split("\\{\\w+}", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("[^/]+", "(.*/)?", "")));
  }

  /**
   * The label file of a recording: beside it, or else from the top of the dataset.
   *
   * @param root the dataset's folder, which the file must lie within; null for a lone recording
   */
  static Path of(String pattern, Path recording, Map<String, String> parts, @Nullable Path root) {
    String named = pattern;
    for (Map.Entry<String, String> part : parts.entrySet()) {
      named = named.replace("{" + part.getKey() + "}", part.getValue());
    }
    String filled = named;
    List<Path> places =
        stems(String.valueOf(recording.getFileName())).stream()
            .map(stem -> filled.replace(NAME, stem))
            .flatMap(
                name ->
                    Stream.of(
                        recording.resolveSibling(name),
                        root == null ? Path.of(name) : root.resolve(name)))
            .map(Path::normalize)
            .filter(place -> root == null || place.startsWith(root))
            .toList();
    if (places.isEmpty()) {
      throw new IllegalArgumentException(
          recording + ": its label file must lie within the dataset's folder; move it there");
    }
    return places.stream()
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    recording + ": its label file " + places.get(0) + " is missing"));
  }
}
