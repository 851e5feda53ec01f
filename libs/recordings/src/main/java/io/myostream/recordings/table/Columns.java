package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.ColumnChoice;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.TargetColumns;
import io.myostream.recordings.format.Units;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The role of each column of a table. Options decide first, then names and units, then content. */
final class Columns {
  private final List<String> names;
  private final Role[] roles;
  private final Map<Integer, String> targets;

  /** Signal columns that nothing names as such, and that may yet turn out to be labels. */
  private final List<Integer> unnamed = new ArrayList<>();

  /** Columns of numbers that only a guess keeps from being channels. */
  private final List<Integer> doubtful = new ArrayList<>();

  private final TableHead head;
  private final List<String> units;
  private final boolean stated;

  Columns(Layout layout, Manifest manifest) {
    head = layout.head();
    names = head.names();
    units = IntStream.range(0, names.size()).mapToObj(head::unit).toList();
    roles = new Role[names.size()];
    targets = TargetColumns.find(manifest, names);
    stated = !manifest.columns().isEmpty() || !layout.signal().isEmpty();
    Arrays.setAll(roles, this::ownRole);
    weighAgainstEachOther();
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

  private Role ownRole(int column) {
    String name = names.get(column);
    String unit = units.get(column);
    Role named = ColumnNames.role(name).orElse(null);
    // Among channels called a, b, c, those called i, n, s and t are no counters.
    boolean chance = name.length() == 1 && ColumnContent.swings(head, column);
    if (named != null && named != Role.SIGNAL && !chance) {
      return named;
    }
    List<String> cells = head.column(column);
    if (cells.isEmpty()) {
      return Role.EMPTY;
    }
    if (Units.isOtherQuantity(unit)) {
      return Role.OTHER;
    }
    if ((named == Role.SIGNAL && Units.seconds(unit) == 0) || roles.length == 1) {
      return Role.SIGNAL;
    }
    if (Units.volts(unit) == 0 && ColumnContent.isRamp(head, column)) {
      boolean timed =
          Units.seconds(unit) > 0 || Units.seconds(String.join(" ", ColumnNames.words(name))) > 0;
      return timed || !ColumnContent.counts(head, column) ? Role.TIME : Role.INDEX;
    }
    if (ColumnContent.isText(cells)) {
      return Role.TEXT;
    }
    if (named != Role.SIGNAL) {
      unnamed.add(column);
    }
    return Role.SIGNAL;
  }

  /** Beside columns that say EMG, or that are in volts, one that does not is something else. */
  private void weighAgainstEachOther() {
    List<Integer> signal =
        all(Role.SIGNAL).stream().filter(c -> !TargetColumns.isMarked(names.get(c))).toList();
    boolean someSayEmg = signal.stream().anyMatch(c -> ColumnNames.saysEmg(names.get(c)));
    boolean someInVolts =
        signal.stream()
            .anyMatch(c -> isInVolts(c) && (!someSayEmg || ColumnNames.saysEmg(names.get(c))));
    for (int c : signal) {
      boolean byName = someSayEmg && unnamed.contains(c);
      if (byName || (someInVolts && !isInVolts(c) && !units.get(c).isEmpty())) {
        roles[c] = Role.OTHER;
        if (!byName || isInVolts(c)) {
          doubtful.add(c);
        }
      }
    }
  }

  private boolean isInVolts(int column) {
    return Units.volts(units.get(column)) > 0;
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

  /** For each column of signal, the factor that brings it to the reading's unit. */
  double[] factors(Reading reading) {
    return Units.unify(
        all(Role.SIGNAL).stream().map(c -> isInVolts(c) ? units.get(c) : "").toList(), reading);
  }

  /** The number in a column called exercise, or 0. */
  int exercise() {
    return IntStream.range(0, roles.length)
        .filter(c -> names.get(c).equalsIgnoreCase("exercise") && roles[c] == Role.OTHER)
        .map(c -> (int) Arrays.stream(head.values(c)).findFirst().orElse(0))
        .findFirst()
        .orElse(0);
  }

  private void warnOf(IntPredicate which, String fault, Remedy remedy, Reading reading) {
    List<String> found =
        IntStream.range(0, roles.length).filter(which).mapToObj(this::name).toList();
    if (!stated && !found.isEmpty()) {
      reading.warn(fault.formatted(TableHead.listed(found)), remedy);
    }
  }

  /** Tells the reading of the columns that are not channels, and of every guess. */
  void describe(Reading reading) {
    for (int c = 0; c < roles.length; c++) {
      if (roles[c] != Role.SIGNAL) {
        boolean byUnit =
            roles[c] == Role.OTHER
                && !units.get(c).isEmpty()
                && !isInVolts(c)
                && !name(c).contains(units.get(c));
        reading.ignore(name(c), roles[c].description() + (byUnit ? ", in " + units.get(c) : ""));
      }
    }
    warnOf(
        c -> roles[c] == Role.OTHER && doubtful.contains(c),
        "the name or unit of %s is unlike the EMG channels', so it is left out; if it is EMG, list"
            + " the columns to read",
        Remedy.CHOOSE_COLUMNS,
        reading);
    List<String> below =
        head.details().stream().filter(row -> !row.isEmpty()).findFirst().orElse(List.of());
    String usual = TableHead.cell(below, first(Role.SIGNAL));
    warnOf(
        c ->
            roles[c] == Role.SIGNAL
                && units.get(c).isEmpty()
                && all(Role.SIGNAL).stream().noneMatch(this::isInVolts)
                && !TableHead.cell(below, c).equals(usual)
                && !NumberStyle.looksNumeric(usual),
        "the unit under %s is unlike the first channel's; leave it out if it is not EMG",
        Remedy.IGNORE_COLUMNS,
        reading);
    boolean someInVolts = all(Role.SIGNAL).stream().anyMatch(this::isInVolts);
    warnOf(
        c -> roles[c] == Role.SIGNAL && someInVolts && !isInVolts(c),
        "no voltage is stated for %s, unlike the other channels; leave it out if it is not EMG",
        Remedy.IGNORE_COLUMNS,
        reading);
    warnOf(
        c ->
            roles[c] == Role.TEXT
                && head.column(c).stream()
                        .filter(cell -> cell.matches("(?s).*\\d.*"))
                        .distinct()
                        .count()
                    > 2 + head.rows().size() / 4,
        "%s holds numbers mixed with text, and is left out; if it is a channel, remove the text",
        Remedy.CHOOSE_COLUMNS,
        reading);
    if (all(Role.LABEL).size() > 1) {
      reading.warn(
          "several columns look like labels, and "
              + name(first(Role.LABEL))
              + " is used; name the label column to choose another",
          Remedy.CHOOSE_LABEL_COLUMN);
    }
  }
}
