package io.myostream.learning.strategy;

/** Draws settings at random, never the same twice. */
public final class RandomDraws extends Strategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
          "random",
          "random settings, never the same twice",
          request -> new RandomDraws(request.space(), request.seed()));

  /** Draws from this space. */
  public RandomDraws(Space space, long seed) {
    super(space, seed);
  }

  @Override
  double[] next() {
    return anyNewPoint();
  }
}
