package io.myostream.learning.paper;

import io.myostream.learning.statistics.Estimate;
import java.util.Map;

/**
 * What an experiment found, with 95 % intervals over people.
 *
 * @param accuracies each method's test accuracy
 * @param differences the paired differences that answer the question
 * @param bySubject each method's accuracy for each person, as a mean over the seeds
 */
public record Findings(
    Map<String, Estimate> accuracies,
    Map<String, Estimate> differences,
    Map<String, Map<String, Double>> bySubject) {}
