package io.myostream.recordings.dataset;

import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.RecordingSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lays out an export. A dataset has one kind of label and one list of targets, so an archive with
 * several becomes a folder of datasets: held, brief, background, targets, targets-2 and so on.
 */
public final class ExportFolders {
  private static final Pattern PART = Pattern.compile("(held|brief|background|targets)(-\\d+)?");

  private record Content(RecordingKind kind, List<String> targets) {}

  private ExportFolders() {}

  /** Writes the recordings, and returns the folder of each dataset. */
  public static List<Path> write(
      Path folder, Map<RecordingInfo, RecordingSource> recordings, DoubleConsumer done)
      throws IOException {
    // A manifest has one layout, and a subject's recordings are all of one kind of device.
    boolean ring = recordings.keySet().stream().anyMatch(RecordingInfo::ring);
    Map<Content, Map<RecordingInfo, RecordingSource>> parts = new LinkedHashMap<>();
    recordings.forEach(
        (info, source) ->
            parts
                .computeIfAbsent(
                    new Content(info.kind(), info.targets().names()),
                    content -> new LinkedHashMap<>())
                .put(info.withRing(ring), source));
    if (!entries(folder).isEmpty()) {
      throw new IllegalArgumentException(folder + " is not empty; name a new folder");
    }
    List<Path> written = new ArrayList<>();
    for (Map.Entry<Content, Map<RecordingInfo, RecordingSource>> part : parts.entrySet()) {
      String name = part.getKey().targets().isEmpty() ? part.getKey().kind().word() : "targets";
      Path own = parts.size() == 1 ? folder : folder.resolve(name);
      for (int number = 2; written.contains(own); number++) {
        own = folder.resolve(name + "-" + number);
      }
      int before = written.size();
      DatasetWriter.write(
          own, part.getValue(), share -> done.accept((before + share) / parts.size()));
      written.add(own);
    }
    return written;
  }

  /** The datasets of a folder that {@link #write} split up; of any other path, that path. */
  public static List<Path> datasetsIn(Path path) throws IOException {
    List<Path> entries =
        entries(path).stream().filter(entry -> !name(entry).startsWith(".")).toList();
    boolean split =
        !entries.isEmpty()
            && entries.stream()
                .allMatch(
                    entry ->
                        PART.matcher(name(entry)).matches()
                            && Files.exists(entry.resolve(Manifests.FILE_NAME)));
    return split ? entries : List.of(path);
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static List<Path> entries(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}
