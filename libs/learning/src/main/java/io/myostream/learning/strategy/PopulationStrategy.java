package io.myostream.learning.strategy;

import java.util.Arrays;

/**
 * A strategy with a population. Its members start at random points, and all move once each has been
 * scored.
 */
abstract class PopulationStrategy extends Strategy {
  final int members;

  PopulationStrategy(Space space, long seed, int members) {
    super(space, seed);
    this.members = members;
  }

  @Override
  public final boolean isReady() {
    return told() >= round() * members;
  }

  @Override
  final double[] next() {
    // Not snapped: small steps must be able to add up to another whole number.
    return round() == 0
        ? random.doubles(space.rank()).toArray()
        : Arrays.stream(move(asked.size() % members, asked.get(asked.size() - members)))
            .map(Space::within)
            .toArray();
  }

  /** The round of the next point, from 0. */
  final int round() {
    return asked.size() / members;
  }

  /** Where a member goes from here. */
  abstract double[] move(int member, double[] position);
}
