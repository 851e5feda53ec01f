package io.myostream.learning.search;

import java.util.List;
import java.util.Map;

/**
 * A trial that is to be run.
 *
 * @param number from 1
 * @param settings those that the search varies
 * @param bar the threshold of {@link MedianPruner} for each epoch; empty for no pruning
 * @param floor it is pruned if its first validation fold scores under this; 0 for no pruning
 * @param rerun 0 for a trial of the search; otherwise it repeats one, with the seed raised by this
 */
public record Proposal(
    int number, Map<String, String> settings, List<Double> bar, double floor, int rerun) {
  /** A trial that only its epochs can get pruned. */
  public Proposal(int number, Map<String, String> settings, List<Double> bar) {
    this(number, settings, bar, 0, 0);
  }
}
