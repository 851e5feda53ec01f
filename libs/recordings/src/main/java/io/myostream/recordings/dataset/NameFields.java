package io.myostream.recordings.dataset;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Cuts paths of one depth into the pieces that they share and the pieces that vary. The paths
 * {@code S1/rest_1} and {@code S2/wrist_up_2} give S, (1, 2), /, (rest, wrist_up), _ and (1, 2).
 */
final class NameFields {
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern SEPARATOR = Pattern.compile("[_ .()-]+");

  /** The share of all pairs of values that must occur, for two pieces to count as independent. */
  private static final double MIN_CROSSING = 0.75;

  /** One piece, as each path has it. */
  record Field(List<String> values) {
    List<String> distinct() {
      return values.stream().distinct().toList();
    }

    boolean isFixed() {
      return distinct().size() == 1;
    }

    boolean isNumber() {
      return values.stream().allMatch(value -> value.matches("\\d{1,9}"));
    }
  }

  private NameFields() {}

  /** The largest group of items that agree in a key. */
  static <K> List<String> commonest(List<String> items, Function<String, K> key) {
    return Collections.max(
        items.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values(),
        Comparator.comparingInt(List::size));
  }

  static List<Field> of(List<String> paths) {
    List<Field> fields = new ArrayList<>();
    List<String[]> segments = paths.stream().map(path -> path.split("/", -1)).toList();
    for (int depth = 0; depth < segments.get(0).length; depth++) {
      int at = depth;
      if (depth > 0) {
        fields.add(new Field(Collections.nCopies(paths.size(), "/")));
      }
      split(segments.stream().map(one -> one[at]).toList(), fields);
    }
    return fields;
  }

  private static void split(List<String> values, List<Field> fields) {
    if (values.stream().allMatch(String::isEmpty)) {
      return;
    }
    Field whole = new Field(values);
    if (!whole.isFixed() && !whole.isNumber()) {
      for (Pattern cut : List.of(SEPARATOR, NUMBER)) {
        for (boolean first : new boolean[] {true, false}) {
          if (splitAt(cut, first, values, fields)) {
            return;
          }
        }
      }
    }
    fields.add(whole);
  }

  private static boolean splitAt(
      Pattern cut, boolean first, List<String> values, List<Field> fields) {
    List<String> before = new ArrayList<>();
    List<String> middle = new ArrayList<>();
    List<String> after = new ArrayList<>();
    for (String value : values) {
      List<MatchResult> found = cut.matcher(value).results().toList();
      if (found.isEmpty()) {
        return false;
      }
      MatchResult one = found.get(first ? 0 : found.size() - 1);
      before.add(value.substring(0, one.start()));
      middle.add(one.group());
      after.add(value.substring(one.end()));
    }
    boolean sound =
        cut.equals(NUMBER)
            ? isEdge(before)
                && isEdge(after)
                && (isFixed(before) || isFixed(after) || hasDigits(first ? after : before))
                && (isFixed(before) || cross(before, middle) || hasDigits(before))
            : isFixed(middle)
                && isEdge(before)
                && isEdge(after)
                && (hasDigits(first ? before : after) || cross(before, after));
    if (sound) {
      split(before, fields);
      fields.add(new Field(middle));
      split(after, fields);
    }
    return sound;
  }

  /** A piece must be in every path or in none. */
  private static boolean isEdge(List<String> values) {
    return values.stream().map(String::isEmpty).distinct().count() == 1;
  }

  private static boolean isFixed(List<String> values) {
    return new Field(values).isFixed();
  }

  private static boolean hasDigits(List<String> values) {
    return values.stream().allMatch(value -> NUMBER.matcher(value).find());
  }

  private static boolean cross(List<String> one, List<String> other) {
    long pairs =
        IntStream.range(0, one.size())
            .mapToObj(i -> List.of(one.get(i), other.get(i)))
            .distinct()
            .count();
    return pairs
        >= MIN_CROSSING
            * (double) one.stream().distinct().count()
            * (double) other.stream().distinct().count();
  }

  /** Whether one piece's value always tells the other's. */
  static boolean determines(Field one, Field other) {
    return IntStream.range(0, one.values().size())
            .mapToObj(i -> List.of(one.values().get(i), other.values().get(i)))
            .distinct()
            .count()
        == one.distinct().size();
  }
}
