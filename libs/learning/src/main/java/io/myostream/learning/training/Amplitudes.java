package io.myostream.learning.training;

import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.graph.Weights;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.History;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Splits a vector of amplitudes into its effort, which is their mean, and its pattern, which is
 * each amplitude over the effort. Scaling the signal changes the effort alone. Each step exists
 * twice, in Java for training and as layers for the model file.
 */
final class Amplitudes {
  /** Keeps the effort of a silent signal above 0. */
  private static final float SILENCE = 1e-12f;

  private final float[] factors;
  private final int steps;

  /** Brings each feature to a mean of 1. Channels keep their sizes, so a quiet one stays quiet. */
  Amplitudes(AxisExamples examples) {
    Recipe recipe = examples.recipe();
    FeatureSet features =
        recipe.representation() instanceof History history
            ? history.set()
            : ((Representation.Features) recipe.representation()).set();
    List<String> kinds =
        features.columns(recipe.channels()).stream().map(name -> name.split("_", 2)[0]).toList();
    factors = new float[recipe.tensorSize()];
    steps = factors.length / kinds.size();
    double[] sums = new double[kinds.size()];
    for (AxisExamples.Item item : examples.items()) {
      for (int i = 0; i < factors.length; i++) {
        sums[i % sums.length] += item.tensor()[i];
      }
    }
    Map<String, Double> means = new HashMap<>();
    for (int i = 0; i < sums.length; i++) {
      long columns = kinds.stream().filter(kinds.get(i)::equals).count();
      means.merge(kinds.get(i), sums[i] / examples.size() / steps / (double) columns, Double::sum);
    }
    for (int i = 0; i < factors.length; i++) {
      double mean = means.getOrDefault(kinds.get(i % sums.length), 0.0);
      factors[i] = mean > Float.MIN_NORMAL ? (float) (1 / mean) : 0;
    }
  }

  /** The windows in a tensor, the present one included. */
  int steps() {
    return steps;
  }

  double effort(float[] tensor) {
    double sum = 0;
    for (int i = 0; i < tensor.length; i++) {
      sum += tensor[i] * factors[i];
    }
    return sum / tensor.length + SILENCE;
  }

  Node effort(Node input) {
    return scaled(input).reshape(1, factors.length).mean(1).plus(constant(input, SILENCE));
  }

  double[] pattern(float[] tensor) {
    double effort = effort(tensor);
    double[] pattern = new double[tensor.length];
    Arrays.setAll(pattern, i -> tensor[i] * factors[i] / effort);
    return pattern;
  }

  Node pattern(Node input, Node effort) {
    return scaled(input).times(effort.apply(Operator.standard("Reciprocal"), List.of(1)));
  }

  private Node scaled(Node input) {
    return input.times(constant(input, factors));
  }

  static Node constant(Node graph, float... values) {
    return graph.constant(new Weights(Weights.Kind.CONSTANT, values, values.length));
  }
}
