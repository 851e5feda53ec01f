package io.myostream.learning.search;

import java.util.List;
import java.util.Map;

/**
 * A trial that is to be run.
 *
 * @param number from 1
 * @param settings those that the search varies
 * @param bar the threshold of {@link MedianPruner} for each epoch; empty for no pruning
 */
public record Proposal(int number, Map<String, String> settings, List<Double> bar) {}
