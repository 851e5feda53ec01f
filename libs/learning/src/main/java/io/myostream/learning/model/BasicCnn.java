package io.myostream.learning.model;

import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** Four plain convolution blocks, averaged over the image. */
public record BasicCnn(
    @Setting(value = "kernel size: 3, 5 or 7", max = 15) int kernel, Training training)
    implements Network {
  static final BasicCnn DEFAULT = new BasicCnn(3, Training.adam(0.001, 64, 15, 5));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "basic-cnn",
          "four convolution blocks",
          DEFAULT,
          new SearchDefaults(
              """
              kernel: [3, 5, 7]
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    Node x = input.asImage();
    for (int filters : new int[] {32, 64}) {
      x = block(block(x, filters), filters).maxPool(2);
    }
    return x.globalAveragePool().dense(128).relu().dense(gestures);
  }

  private Node block(Node input, int filters) {
    return input.conv(filters, Kernel.kernel(kernel)).batchNorm().relu();
  }
}
