package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Augmentation;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Trainer;
import io.myostream.learning.training.Training;
import java.util.Optional;
import java.util.function.Supplier;

/** A model that is one graph, trained by gradient descent. */
public interface Network extends Model {
  /** The layers from the scaled input to one logit per gesture. */
  Node layers(Node input, int gestures);

  /** How it is trained. */
  Training training();

  /** How its training windows are varied. */
  default Augmentation augmentation() {
    return Augmentation.NONE;
  }

  @Override
  default Fit fit(Examples examples, long seed, Progress progress) {
    return train(() -> untrained(examples, seed), examples, seed, progress);
  }

  @Override
  default Fit pretrain(Examples examples, long seed, Progress progress) {
    return fit(examples, seed, progress);
  }

  @Override
  default Fit fineTune(BaseModel base, Examples examples, long seed, Progress progress) {
    return train(
        () -> {
          Node logits = untrained(examples, seed);
          base.loadInto(logits);
          return logits;
        },
        examples,
        seed,
        progress);
  }

  private Node untrained(Examples examples, long seed) {
    Node input =
        training().scaling().fit(examples).applyTo(Node.input(examples.recipe().shape(), seed));
    return layers(input, examples.gestures().size());
  }

  /**
   * A first network stops early on held-out repetitions, which gives the number of epochs and the
   * temperature. A second one then learns from everything, from the same start.
   */
  private Fit train(Supplier<Node> start, Examples examples, long seed, Progress progress) {
    Examples.HeldOut held = training().patience() == 0 ? null : examples.holdOut().orElse(null);
    Node first = start.get();
    if (held == null) {
      trainer(seed, progress).train("network", first, examples, null);
      return new Fit(first, Optional::empty);
    }
    Trainer.Result stopped =
        trainer(seed, progress.step(0, 2))
            .run("network", first, held.training(), held.validation(), training().epochs());
    if (stopped.pruned()) {
      return new Fit(first, Optional::empty);
    }
    Node whole = start.get();
    trainer(seed, progress.step(1, 2))
        .run("network, on all data", whole, examples, null, stopped.epochs());
    return new Fit(whole, () -> Optional.of(new Fit.Unseen(first, held.validation())));
  }

  private Trainer trainer(long seed, Progress progress) {
    return new Trainer(training(), augmentation(), seed, progress);
  }
}
