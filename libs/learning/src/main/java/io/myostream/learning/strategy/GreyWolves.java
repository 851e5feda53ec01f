package io.myostream.learning.strategy;

import java.util.List;

/** Each wolf goes to the mean of three points near the three best, in steps that shrink to none. */
public final class GreyWolves extends PopulationStrategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
              "gwo",
              "the grey wolf optimiser",
              request ->
                  new GreyWolves(
                      request.space(),
                      request.seed(),
                      request.population(),
                      (request.trials() + request.population() - 1) / request.population()))
          .withPopulation(25);

  private static final int LEADERS = 3;

  private final int rounds;

  /** A pack of this many wolves, which has this many rounds to close in. */
  public GreyWolves(Space space, long seed, int wolves, int rounds) {
    super(space, seed, wolves);
    this.rounds = rounds;
  }

  @Override
  double[] move(int member, double[] position) {
    double reach = 2 * (1 - (double) round() / rounds);
    List<double[]> leaders = ranked().stream().limit(LEADERS).toList();
    double[] next = new double[position.length];
    for (double[] leader : leaders) {
      for (int d = 0; d < next.length; d++) {
        // The rule depends on where the origin is. Here it is the middle of the space.
        double distance =
            Math.abs(2 * random.nextDouble() * (leader[d] - 0.5) - (position[d] - 0.5));
        next[d] += (leader[d] - reach * random.nextDouble(-1, 1) * distance) / leaders.size();
      }
    }
    return next;
  }
}
