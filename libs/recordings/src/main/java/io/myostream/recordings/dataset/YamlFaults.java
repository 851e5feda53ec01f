package io.myostream.recordings.dataset;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.myostream.recordings.table.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Names the slip that makes a manifest invalid YAML, which the parser's own words seldom do. */
final class YamlFaults {
  private static final int MAX_LINES = 2000;
  private static final List<Map.Entry<String, String>> SLIPS =
      List.of(
          Map.entry("```.*", "is a Markdown fence; delete it"),
          Map.entry(" *\t.*", "is indented with a tab; indent with spaces"),
          Map.entry("[^\"'#]*\t.*", "has a tab; use spaces"),
          Map.entry(
              " *[\u00a0\u3000].*|[^\"']*:\u00a0.*", "has a no-break space; type plain spaces"),
          Map.entry(
              "[^\"'#]*[\u201c\u201d\u201e\u2018\u2019].*", "has curly quotes; type straight ones"),
          Map.entry(
              "\\s*(files|labelFile): +[{*].*",
              "has a pattern that starts with { or *, which needs quotes"),
          Map.entry(
              "\\s*\\w+: +\"[^\"\\\\]*\\\\[^\"\\\\].*",
              "has a backslash within double quotes; write / between folders"),
          Map.entry("[^\"#]*\"[^\"]*", "opens a quote that it does not close"),
          Map.entry("\\s*\\w+(:[^\\s].*| *=.*)", "needs a colon and a space after its key"));

  private YamlFaults() {}

  /** What to say after the file's name. */
  static String explain(Path file, JsonProcessingException failure) {
    String problem = failure.getOriginalMessage().lines().findFirst().orElse("").strip();
    if (problem.startsWith("Duplicate field")) {
      return " has the key" + problem.substring("Duplicate field".length()) + " twice; keep one";
    }
    String where =
        failure.getLocation() == null ? "" : " near line " + failure.getLocation().getLineNr();
    return " is not valid YAML"
        + slip(file)
            .map(slip -> ": " + slip)
            .orElse(
                where
                    + " ("
                    + problem
                    + "); check that its keys line up, and that each bracket closes");
  }

  /** The line that has one of the usual slips, and its cure. */
  static Optional<String> slip(Path file) {
    List<String> lines;
    try (BufferedReader text = TextFile.of(file, null).open()) {
      lines = text.lines().limit(MAX_LINES).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (Map.Entry<String, String> slip : SLIPS) {
      for (int i = 0; i < lines.size(); i++) {
        if (lines.get(i).matches(slip.getKey())) {
          return Optional.of("line " + (i + 1) + " " + slip.getValue());
        }
      }
    }
    return Optional.empty();
  }
}
