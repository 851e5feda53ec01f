package io.myostream.learning.model;

import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.torch.Descent;
import io.myostream.learning.training.Augmentation;
import io.myostream.learning.training.Scaling;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** Three sections of convolutions on the image of channels by samples, with pooling between. */
public record SectionCnn(
    @Setting(value = "convolutions in each section", max = 8) int depth,
    @Setting(value = "kernel size", max = 15) int kernel,
    Training training,
    Augmentation augmentation)
    implements Network {
  static final SectionCnn DEFAULT =
      new SectionCnn(
          2,
          3,
          new Training(
              Descent.Optimizer.SGD, 0.0048, 0.9058, 0.0097, 256, 30, 8, true, Scaling.Z_SCORE),
          new Augmentation(true, 4, 0));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "section-cnn",
          "three sections of convolutions",
          DEFAULT,
          new SearchDefaults(
              """
              depth: {min: 1, max: 3}
              rate: {min: 0.0001, max: 0.1, log: true}
              momentum: {min: 0.8, max: 0.98}
              l2: {min: 1.0e-10, max: 0.1, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    int filters = (int) Math.round(16 / Math.sqrt(depth));
    Node first = section(input.asImage(), filters);
    Node second = section(first.maxPool(2), 2 * filters);
    Node third = section(second.maxPool(2), 4 * filters);
    return third.mean(-1).flatten().dense(gestures);
  }

  private Node section(Node input, int filters) {
    Node x = input;
    for (int i = 0; i < depth; i++) {
      x = x.conv(filters, Kernel.kernel(kernel)).batchNorm().relu();
    }
    return x;
  }
}
