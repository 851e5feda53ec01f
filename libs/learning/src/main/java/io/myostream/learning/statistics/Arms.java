package io.myostream.learning.statistics;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The scores of several methods on the same people, each averaged over its seeds. */
public final class Arms {
  private final Map<String, Map<String, List<Double>>> scores = new LinkedHashMap<>();

  /** Adds one seed's score of a method for each person. */
  public void add(String arm, Map<String, Double> bySubject) {
    Map<String, List<Double>> own = scores.computeIfAbsent(arm, first -> new LinkedHashMap<>());
    bySubject.forEach(
        (subject, score) -> own.computeIfAbsent(subject, first -> new ArrayList<>()).add(score));
  }

  /** The methods, in the order in which they were first added. */
  public List<String> names() {
    return List.copyOf(scores.keySet());
  }

  /** Each person's mean score with a method. */
  public Map<String, Double> bySubject(String arm) {
    Map<String, Double> means = new LinkedHashMap<>();
    scores
        .getOrDefault(arm, Map.of())
        .forEach(
            (subject, own) ->
                means.put(
                    subject,
                    own.stream().mapToDouble(Double::doubleValue).average().orElseThrow()));
    return means;
  }

  /** The mean score of a method. Its interval ends at 1. */
  public Estimate of(String arm) {
    Estimate mean = Estimate.of(bySubject(arm).values());
    Double high = mean.high();
    return new Estimate(
        mean.mean(), mean.low(), high == null ? null : Math.min(1, high), null, mean.people());
  }

  /** By how much one method beats another, person by person: a paired t-test. */
  public Estimate gain(String arm, String over) {
    return contrast(Map.of(arm, 1, over, -1));
  }

  /** The same for a weighted sum of methods. */
  public Estimate contrast(Map<String, Integer> weights) {
    Map<String, Double> sums = new LinkedHashMap<>();
    new TreeMap<>(weights)
        .forEach(
            (arm, weight) ->
                bySubject(arm)
                    .forEach((subject, score) -> sums.merge(subject, weight * score, Double::sum)));
    return Estimate.of(sums.values());
  }
}
