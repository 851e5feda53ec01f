package io.myostream.learning.search;

import io.jenetics.AltererResult;
import io.jenetics.BitChromosome;
import io.jenetics.BitGene;
import io.jenetics.EliteSelector;
import io.jenetics.Genotype;
import io.jenetics.MultiPointCrossover;
import io.jenetics.Phenotype;
import io.jenetics.RouletteWheelSelector;
import io.jenetics.engine.Engine;
import io.jenetics.engine.EvolutionResult;
import io.jenetics.util.ISeq;
import io.jenetics.util.RandomRegistry;
import io.jenetics.util.Seq;
import io.myostream.learning.training.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;

/** The genetic algorithm of Aviles et al., over subsets of some genes. */
public record Evolution(int parents, int generations) {
  /** The paper's sizes. */
  public static final Evolution DEFAULT = new Evolution(100, 25);

  /**
   * The former name of {@link #DEFAULT}.
   *
   * @deprecated use that
   */
  @Deprecated public static final Evolution USUAL = DEFAULT;

  private static final double MUTATION = 0.02;
  private static final double CROSSOVER = 0.8;
  private static final int ELITE = 2;

  public Evolution {
    SearchOptions.requireWithin("the number of parents", parents, 4, 1000);
    SearchOptions.requireWithin("the number of generations", generations, 1, 1000);
  }

  /** Judges the subsets that are new in a generation. */
  @FunctionalInterface
  interface FitnessFunction {
    /** A fitness of at least 0 for each; higher is fitter. */
    List<Double> fitness(List<BitSet> subsets, Progress progress);
  }

  /** The fittest subset of each generation. The fittest survive, so the last is the best. */
  List<BitSet> run(int genes, long seed, FitnessFunction judge, Progress progress) {
    List<BitSet> fittest = new ArrayList<>();
    Engine<BitGene, Double> engine =
        new Engine.Builder<BitGene, Double>(
                population ->
                    judged(
                        population,
                        judge,
                        progress.step(fittest.size(), generations),
                        "generation " + (fittest.size() + 1)),
                Genotype.of(BitChromosome.of(genes, 0.5)))
            .populationSize(parents)
            .offspringFraction((double) (parents - ELITE) / parents)
            .offspringSelector(new RouletteWheelSelector<>())
            .survivorsSelector(new EliteSelector<>(ELITE))
            .maximalPhenotypeAge(Integer.MAX_VALUE)
            .alterers(new MultiPointCrossover<>(CROSSOVER, 2), Evolution::mutate)
            .executor(Runnable::run)
            .build();
    try {
      return RandomRegistry.with(
          new Random(seed),
          random -> {
            engine.stream()
                .limit(generations)
                .map(EvolutionResult::bestPhenotype)
                .forEach(best -> fittest.add(subset(best)));
            return fittest;
          });
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static ISeq<Phenotype<BitGene, Double>> judged(
      Seq<Phenotype<BitGene, Double>> population,
      FitnessFunction judge,
      Progress progress,
      String activity) {
    List<BitSet> fresh =
        population.stream()
            .filter(Phenotype::nonEvaluated)
            .map(Evolution::subset)
            .distinct()
            .toList();
    List<Double> fitness =
        judge.fitness(fresh, (fraction, detail) -> progress.update(fraction, activity));
    return population.stream()
        .map(
            one ->
                one.isEvaluated() ? one : one.withFitness(fitness.get(fresh.indexOf(subset(one)))))
        .collect(ISeq.toISeq());
  }

  /** Flips each gene by itself. Jenetics' own mutator changes many genes of few individuals. */
  private static AltererResult<BitGene, Double> mutate(
      Seq<Phenotype<BitGene, Double>> offspring, long generation) {
    return new AltererResult<>(
        offspring.stream()
            .map(
                one -> {
                  int genes = one.genotype().geneCount();
                  BitSet bits = subset(one);
                  IntStream.range(0, genes)
                      .filter(gene -> RandomRegistry.random().nextDouble() < MUTATION)
                      .forEach(bits::flip);
                  return Phenotype.<BitGene, Double>of(
                      Genotype.of(BitChromosome.of(bits, genes, 0.5)), generation);
                })
            .collect(ISeq.toISeq()),
        offspring.size());
  }

  private static BitSet subset(Phenotype<BitGene, Double> one) {
    return one.genotype().chromosome().as(BitChromosome.class).toBitSet();
  }
}
