package io.myostream.learning.model;

import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** Two convolution blocks, and one dense layer with dropout. */
public record ShallowCnn(
    @Setting(value = "kernel size: 3, 5 or 7", max = 15) int kernel,
    @Setting(value = "share of the dense layer dropped in training", min = 0, max = 0.9)
        double dropout,
    Training training)
    implements Network {
  static final ShallowCnn DEFAULT = new ShallowCnn(3, 0.5, Training.adam(0.001, 64, 15, 5));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "shallow-cnn",
          "two convolution blocks with dropout",
          DEFAULT,
          new SearchDefaults(
              """
              kernel: [3, 5, 7]
              dropout: {min: 0, max: 0.7}
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    return block(block(input.asImage()))
        .globalMaxPool()
        .dense(100)
        .relu()
        .dropout(dropout)
        .dense(gestures);
  }

  private Node block(Node input) {
    return input.conv(100, Kernel.kernel(kernel)).relu().batchNorm().maxPool(2);
  }
}
