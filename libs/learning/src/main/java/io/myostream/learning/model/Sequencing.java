package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Setting;

/** How a window of channels by samples becomes the steps of a recurrent layer. */
public record Sequencing(
    @Setting(
            value =
                "a longer window is pooled to about this many steps, by mean absolute value; 0"
                    + " never pools",
            min = 0,
            max = 4096)
        int steps,
    @Setting("take each sample's absolute value even where nothing is pooled") boolean rectify,
    @Setting("normalise each step across its channels, which removes the amplitude")
        boolean layerNorm) {
  static final Sequencing DEFAULT = new Sequencing(50, false, false);

  /** The same with the layer norm. */
  public Sequencing(int steps, boolean rectify) {
    this(steps, rectify, true);
  }

  /** What a recurrent layer reads of a window. */
  Node inputOf(Node window) {
    return normalised(apply(window));
  }

  Node normalised(Node sequence) {
    return layerNorm ? sequence.layerNorm() : sequence;
  }

  /** Steps by channels. Pooling drops the oldest samples, if they do not fill a step. */
  Node apply(Node window) {
    int length = window.dim(1);
    int pool = steps == 0 ? 1 : Math.max(1, Math.round((float) length / steps));
    Node pooled = rectify || pool > 1 ? window.abs() : window;
    if (pool > 1) {
      pooled =
          pooled
              .slice(1, length % pool, length)
              .reshape(window.dim(0), length / pool, pool)
              .mean(2);
    }
    return pooled.transpose(1, 0);
  }
}
