package io.myostream.learning.strategy;

import java.util.stream.IntStream;

/** Each particle is drawn toward its own best point and the swarm's. */
public final class ParticleSwarm extends PopulationStrategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
              "pso",
              "particle swarm optimisation",
              request -> new ParticleSwarm(request.space(), request.seed(), request.population()))
          .withPopulation(12);

  private static final double INERTIA = 0.729;
  private static final double ACCELERATION = 1.49;

  /** A swarm of this many particles. */
  public ParticleSwarm(Space space, long seed, int particles) {
    super(space, seed, particles);
  }

  @Override
  double[] move(int member, double[] position) {
    double[] scores = scores();
    int own = member;
    for (int i = member; i < round() * members; i += members) {
      own = scores[i] > scores[own] ? i : own;
    }
    double[] ownBest = asked.get(own);
    double[] best = ranked().get(0);
    // The velocity is the last step taken, so a particle loses speed when a bound stops it.
    double[] before = round() == 1 ? position : asked.get(asked.size() - 2 * members);
    return IntStream.range(0, position.length)
        .mapToDouble(
            d ->
                position[d]
                    + INERTIA * (position[d] - before[d])
                    + ACCELERATION * random.nextDouble() * (ownBest[d] - position[d])
                    + ACCELERATION * random.nextDouble() * (best[d] - position[d]))
        .toArray();
  }
}
