package io.myostream.learning.data;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Numbers the repetitions of each gesture in time, so that splits can share them out evenly. */
final class RepetitionOrder {
  private RepetitionOrder() {}

  /**
   * For each gesture of each subject, its repetitions in time. Each may consist of several spans.
   */
  static Collection<List<List<Repetition>>> byGesture(List<Repetition> repetitions) {
    Map<List<String>, List<List<Repetition>>> turns = new LinkedHashMap<>();
    repetitions.stream()
        .sorted(Repetition.IN_TIME)
        .collect(groupingBy(Repetition::identity, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(
            spans ->
                turns
                    .computeIfAbsent(
                        List.of(spans.get(0).subject(), spans.get(0).gesture()),
                        key -> new ArrayList<>())
                    .add(spans));
    return turns.values();
  }

  /** The latest quarter of each gesture's repetitions, and at least one. */
  static Set<Repetition> latestQuarter(List<Repetition> repetitions) {
    return quarterOfEach(repetitions, 0);
  }

  /** The same, so many quarters before the latest. */
  static Set<Repetition> quarterOfEach(List<Repetition> repetitions, int back) {
    return byGesture(repetitions).stream()
        .flatMap(turns -> quarter(turns, back).stream())
        .flatMap(List::stream)
        .collect(toSet());
  }

  /** A quarter of the items and at least one, so many quarters before the last. It may be empty. */
  static <T> List<T> quarter(List<T> items, int back) {
    int size = quarterOf(items.size());
    int end = Math.max(0, items.size() - back * size);
    return items.subList(Math.max(0, end - size), end);
  }

  static int quarterOf(int count) {
    return (int) Math.max(1, Math.round(count / 4.0));
  }
}
