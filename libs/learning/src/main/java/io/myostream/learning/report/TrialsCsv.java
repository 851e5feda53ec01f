package io.myostream.learning.report;

import io.myostream.learning.search.Study;
import io.myostream.learning.search.Trial;
import io.myostream.recordings.table.Csv;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Trials as a table, with a column for each setting. */
public final class TrialsCsv {
  private TrialsCsv() {}

  /** The whole file. A setting that a trial leaves at its default is empty. */
  public static String of(List<Study.Trials> subjects) {
    List<Map<String, @Nullable Object>> rows =
        subjects.stream()
            .flatMap(
                subject -> subject.trials().stream().map(trial -> row(subject.subject(), trial)))
            .toList();
    Set<String> columns =
        rows.stream().map(Map::keySet).max(Comparator.comparingInt(Set::size)).orElseThrow();
    return Stream.concat(
            Stream.of(line(columns)),
            rows.stream()
                .map(row -> line(columns.stream().<@Nullable Object>map(row::get).toList())))
        .collect(Collectors.joining());
  }

  private static Map<String, @Nullable Object> row(String subject, Trial trial) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put("subject", subject);
    row.putAll(trial.fields());
    row.remove("settings");
    trial.settings().forEach((name, value) -> row.put("settings." + name, value));
    return row;
  }

  private static String line(Collection<? extends @Nullable Object> cells) {
    return cells.stream()
        .map(cell -> Csv.text(Objects.toString(cell, "")))
        .collect(Collectors.joining(",", "", "\n"));
  }
}
