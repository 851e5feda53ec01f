package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Augmentation;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Trainer;
import io.myostream.learning.training.Training;
import java.util.Optional;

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
    return train(untrained(examples, seed), examples, seed, progress);
  }

  @Override
  default Fit pretrain(Examples examples, long seed, Progress progress) {
    return fit(examples, seed, progress);
  }

  @Override
  default Fit fineTune(BaseModel base, Examples examples, long seed, Progress progress) {
    Node logits = untrained(examples, seed);
    base.loadInto(logits);
    return train(logits, examples, seed, progress);
  }

  private Node untrained(Examples examples, long seed) {
    Node input =
        training().scaling().fit(examples).applyTo(Node.input(examples.recipe().shape(), seed));
    return layers(input, examples.gestures().size());
  }

  private Fit train(Node logits, Examples examples, long seed, Progress progress) {
    Optional<Examples> held =
        new Trainer(training(), augmentation(), seed, progress).train("network", logits, examples);
    return new Fit(logits, () -> held.map(unseen -> new Fit.Unseen(logits, unseen)));
  }
}
