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
    return byGesture(repetitions).stream()
        .flatMap(turns -> turns.stream().skip(turns.size() - quarterOf(turns.size())))
        .flatMap(List::stream)
        .collect(toSet());
  }

  static int quarterOf(int count) {
    return (int) Math.max(1, Math.round(count / 4.0));
  }
}
