package io.myostream.learning.model;

import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;
import java.util.List;

/** The multi-scale CNN: each block looks through a fine kernel and a dilated one side by side. */
public record MsCnn(
    @Setting(value = "kernel size: 3, 5 or 7", max = 15) int kernel,
    @Setting(value = "filters of each scale in the first block, doubled in the second", max = 256)
        int filters,
    Training training)
    implements Network {
  static final MsCnn DEFAULT = new MsCnn(3, 16, Training.adam(0.001, 64, 15, 5));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "ms-cnn",
          "fine and dilated convolutions side by side",
          DEFAULT,
          new SearchDefaults(
              """
              kernel: [3, 5, 7]
              filters: {min: 8, max: 32}
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    Node scales = multiScaleBlock(multiScaleBlock(input.asImage(), filters), 2 * filters);
    Node mixed = pointwise(pointwise(scales, 4 * filters), 8 * filters);
    return mixed.globalMaxPool().dense(128).elu().dense(gestures);
  }

  private Node multiScaleBlock(Node input, int count) {
    Node fine = input.conv(count, Kernel.kernel(kernel));
    Node coarse = input.conv(count, Kernel.kernel(kernel).dilated(4));
    return Node.concat(0, List.of(fine, coarse)).elu().maxPool(2).batchNorm();
  }

  private static Node pointwise(Node input, int count) {
    return input.conv(count, Kernel.kernel(1)).elu().batchNorm();
  }
}
