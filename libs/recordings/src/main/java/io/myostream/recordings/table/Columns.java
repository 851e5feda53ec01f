package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.ColumnChoice;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.TargetColumns;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The role of each column of a table. Options decide first, then names, then content. */
final class Columns {
  private final List<String> names;
  private final Role[] roles;
  private final Map<Integer, String> targets;

  /** Signal columns that nothing names as such, and that may yet turn out to be labels. */
  private final List<Integer> unnamed = new ArrayList<>();

  Columns(TableHead head, Layout layout, Manifest manifest) {
    names = layout.names();
    roles = new Role[names.size()];
    targets = TargetColumns.find(manifest, names);
    boolean someSayEmg =
        names.stream()
            .filter(name -> !TargetColumns.isMarked(name))
            .anyMatch(
                name ->
                    ColumnNames.saysEmg(name)
                        && ColumnNames.role(name).orElse(null) == Role.SIGNAL);
    for (int c = 0; c < roles.length; c++) {
      Role named = ColumnNames.role(names.get(c)).orElse(null);
      roles[c] =
          named != null && named != Role.SIGNAL ? named : byContent(head, c, named == Role.SIGNAL);
      if (roles[c] == Role.SIGNAL && named == null) {
        unnamed.add(c);
        roles[c] = someSayEmg ? Role.OTHER : Role.SIGNAL;
      }
    }
    List<Integer> chosen =
        manifest.columns().isEmpty()
            ? layout.signal()
            : ColumnChoice.find(manifest.columns(), names);
    if (!chosen.isEmpty()) {
      unnamed.clear();
      all(Role.SIGNAL)
          .forEach(c -> roles[c] = manifest.columns().isEmpty() ? Role.OTHER : Role.EXCLUDED);
      chosen.forEach(c -> roles[c] = Role.SIGNAL);
    }
    ColumnChoice.find(manifest.ignoreColumns(), names).forEach(c -> roles[c] = Role.EXCLUDED);
    choose(Role.LABEL, manifest.labelColumn());
    choose(Role.REPETITION, manifest.repetitionColumn());
    IntStream.range(0, roles.length)
        .filter(c -> TargetColumns.isMarked(names.get(c)))
        .forEach(c -> roles[c] = Role.EXCLUDED);
    targets.keySet().forEach(c -> roles[c] = Role.TARGET);
    unnamed.removeIf(c -> roles[c] != Role.SIGNAL && roles[c] != Role.OTHER);
    if (manifest.labelsInFileNames() || first(Role.LABEL) >= 0) {
      unnamed.clear();
    } else if (all(Role.TEXT).size() == 1
        && head.column(first(Role.TEXT)).stream().distinct().count()
            <= 1 + head.rows().size() / 4) {
      roles[first(Role.TEXT)] = Role.LABEL;
      unnamed.clear();
    }
  }

  private Role byContent(TableHead head, int column, boolean namedSignal) {
    List<String> cells = head.column(column);
    if (cells.isEmpty()) {
      return Role.EMPTY;
    }
    if (namedSignal || roles.length == 1) {
      return Role.SIGNAL;
    }
    if (ColumnContent.counts(cells)) {
      return Role.INDEX;
    }
    if (ColumnContent.isTime(cells, head.numbers())) {
      return Role.TIME;
    }
    return ColumnContent.isText(cells) ? Role.TEXT : Role.SIGNAL;
  }

  private void choose(Role role, @Nullable String wanted) {
    if (wanted != null) {
      all(role).forEach(c -> roles[c] = Role.EXCLUDED);
      roles[ColumnChoice.find(List.of(wanted), names).get(0)] = role;
    }
  }

  /** The outer columns that only a look at the whole file can tell from labels. */
  List<Integer> possibleLabels() {
    return unnamed.isEmpty()
            || all(Role.SIGNAL).size() < (roles[unnamed.get(0)] == Role.SIGNAL ? 2 : 1)
        ? List.of()
        : Stream.of(unnamed.get(unnamed.size() - 1), unnamed.get(0)).distinct().toList();
  }

  /** The name of each target, by its column. */
  Map<Integer, String> targets() {
    return targets;
  }

  void takeAsLabels(int column) {
    roles[column] = Role.LABEL;
  }

  List<Integer> all(Role role) {
    return IntStream.range(0, roles.length).filter(c -> roles[c] == role).boxed().toList();
  }

  /** The first column of a role, or -1. */
  int first(Role role) {
    return Arrays.asList(roles).indexOf(role);
  }

  String name(int column) {
    return names.get(column).isEmpty() ? "column " + (column + 1) : names.get(column);
  }

  void describe(Reading reading) {
    for (int c = 0; c < roles.length; c++) {
      if (roles[c] == Role.SIGNAL) {
        reading.channel(names.get(c));
      } else {
        reading.ignore(name(c), roles[c].description());
      }
    }
    if (all(Role.LABEL).size() > 1) {
      reading.warn(
          "several columns look like labels, and "
              + name(first(Role.LABEL))
              + " is used; name the label column to choose another",
          Remedy.CHOOSE_LABEL_COLUMN);
    }
  }
}
