package io.myostream.learning.evaluation;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How a model of axes was chosen, and what it made of its fold's test windows.
 *
 * @param names of the axes
 * @param predictions empty if the fold has no test side
 * @param chosen the candidate that validation chose, or the model's own name
 * @param validation for each candidate, 1 less its squared error on held-out training data over the
 *     targets' variance in training; empty if there was no choice
 * @param warnings about the targets, for the user
 */
public record AxisResult(
    List<String> names,
    List<AxisPrediction> predictions,
    String chosen,
    Map<String, Double> validation,
    List<String> warnings) {
  /** Empty if the fold has no test side. */
  public Optional<AxisScores> scores() {
    return predictions.isEmpty()
        ? Optional.empty()
        : Optional.of(AxisScores.of(names, predictions));
  }
}
