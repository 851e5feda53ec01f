package io.myostream.learning.model;

import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** Three widening convolution blocks, each of which halves the image. */
public record DeepCnn(
    @Setting(value = "kernel size: 3, 5 or 7", max = 15) int kernel, Training training)
    implements Network {
  static final DeepCnn DEFAULT = new DeepCnn(3, Training.adam(0.001, 64, 15, 5));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "deep-cnn",
          "three wide convolution blocks",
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
    for (int filters : new int[] {80, 100, 120}) {
      x = x.conv(filters, Kernel.kernel(kernel)).relu().batchNorm().maxPool(2);
    }
    return x.globalMaxPool().dense(512).relu().dense(gestures);
  }
}
