package io.myostream.recordings.dataset;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers warnings about files, so that one that many files share is said once. */
final class Warnings {
  private final boolean nameFiles;
  private final long read;
  private final Map<String, List<String>> files = new LinkedHashMap<>();

  /** {@code read} is the number of files that have been read. */
  Warnings(boolean nameFiles, long read) {
    this.read = read;
    this.nameFiles = nameFiles;
  }

  void add(String file, String warning) {
    files.computeIfAbsent(warning, key -> new ArrayList<>()).add(file);
  }

  List<String> list() {
    return files.entrySet().stream()
        // Another sensor is slow in every file. In only some, it is an electrode that drifts.
        .filter(
            entry ->
                !entry.getKey().contains(SignalDoubts.SLOW_CHANNELS)
                    || 2L * entry.getValue().size() >= read)
        .map(
            entry -> {
              List<String> named = entry.getValue();
              return (nameFiles
                      ? named.get(0)
                          + (named.size() > 1 ? " and " + (named.size() - 1) + " more" : "")
                          + ": "
                      : "")
                  + entry.getKey();
            })
        .toList();
  }
}
