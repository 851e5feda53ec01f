package io.myostream.classifier;

import java.util.Optional;

/** A model as the stages of a decision chain see it. */
public interface ChainModel {
  /** What the model says about itself. */
  ModelCard card();

  /** A part of its file; empty if the file has none of that kind. */
  <T> Optional<T> part(ModelPart<T> kind);

  /** The outputs for one tensor, such as a window that has been turned. */
  float[] run(float[] tensor);

  /** A model that is only a card, for a caller that has the outputs already. It cannot run. */
  static ChainModel of(ModelCard card) {
    return new ChainModel() {
      @Override
      public ModelCard card() {
        return card;
      }

      @Override
      public <T> Optional<T> part(ModelPart<T> kind) {
        return Optional.empty();
      }

      @Override
      public float[] run(float[] tensor) {
        throw new IllegalStateException("a card cannot run");
      }
    };
  }
}
