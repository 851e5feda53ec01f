package io.myostream.learning.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each strategy on standard functions, with four trials outstanding as in a real search. */
class StrategiesTest {
  private static final int SEEDS = 20;
  private static final int FEW_SEEDS = 4;
  private static final double[] HARTMANN_ALPHA = {1, 1.2, 3, 3.2};
  private static final double[][] HARTMANN_A = {
    {10, 3, 17, 3.5, 1.7, 8},
    {0.05, 10, 17, 0.1, 8, 14},
    {3, 3.5, 1.7, 10, 17, 8},
    {17, 8, 0.05, 10, 0.1, 14}
  };
  private static final double[][] HARTMANN_P = {
    {1312, 1696, 5569, 124, 8283, 5886},
    {2329, 4135, 8307, 3736, 1004, 9991},
    {2348, 1451, 3522, 2883, 3047, 6650},
    {4047, 8828, 8732, 5743, 1091, 381}
  };

  /** Each gives how far a point is above the function's minimum. */
  enum Problem {
    BRANIN(real("x", -5, 10), real("y", 0, 15)) {
      @Override
      double regret(Map<String, String> at) {
        double x = number(at, "x");
        return Math.pow(
                number(at, "y") - 5.1 * x * x / (4 * Math.PI * Math.PI) + 5 * x / Math.PI - 6, 2)
            + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x)
            + 10
            - 0.397887;
      }
    },
    HARTMANN(IntStream.range(0, 6).mapToObj(d -> real("x" + d, 0, 1)).toArray(Dimension[]::new)) {
      @Override
      double regret(Map<String, String> at) {
        double regret = 3.32237;
        for (int i = 0; i < 4; i++) {
          double sum = 0;
          for (int d = 0; d < 6; d++) {
            sum += HARTMANN_A[i][d] * Math.pow(number(at, "x" + d) - HARTMANN_P[i][d] / 1e4, 2);
          }
          regret -= HARTMANN_ALPHA[i] * Math.exp(-sum);
        }
        return regret;
      }
    },
    MIXED(
        real("x", -2, 2),
        new Dimension.Range("rate", 1e-5, 1, false, true, ""),
        new Dimension.Range("count", 1, 20, true, false, ""),
        new Dimension.Choice("kind", List.of("a", "b", "c", "d"))) {
      @Override
      double regret(Map<String, String> at) {
        return Math.pow(number(at, "x") - 0.7, 2)
            + Math.pow(Math.log10(number(at, "rate")) + 3.5, 2) / 2
            + Math.abs(number(at, "count") - 13) / 5
            + Map.of("a", 1.0, "b", 2.0, "c", 0.0, "d", 1.5).get(at.get("kind"));
      }
    };

    final Space space;

    Problem(Dimension... dimensions) {
      space = new Space(List.of(dimensions));
    }

    abstract double regret(Map<String, String> at);

    double medianRegret(int seeds, int trials, LongFunction<Strategy> strategy) {
      double[] regrets =
          LongStream.range(0, seeds)
              .mapToDouble(
                  seed ->
                      run(strategy.apply(seed), trials, this::regret, at -> 1).stream()
                          .mapToDouble(this::regret)
                          .min()
                          .orElseThrow())
              .sorted()
              .toArray();
      return (regrets[seeds / 2 - 1] + regrets[seeds / 2]) / 2;
    }

    double byChance(int seeds, int trials) {
      return medianRegret(seeds, trials, seed -> new RandomDraws(space, seed));
    }
  }

  @Test
  void eachBeatsRandomOnAMixedSpace() {
    assertBayesAndTpeBeatRandom(Problem.MIXED, FEW_SEEDS);
    assertPsoAndGwoBeatRandom(Problem.MIXED, FEW_SEEDS);
  }

  @Tag("thorough")
  @ParameterizedTest
  @EnumSource
  void eachBeatsRandomOnEveryProblem(Problem problem) {
    assertBayesAndTpeBeatRandom(problem, SEEDS);
    assertPsoAndGwoBeatRandom(problem, SEEDS);
  }

  /**
   * The noise is about as large as the regret that is left at the end. Each is judged by where it
   * spends its last trials, since the best score is then mostly luck.
   */
  @ParameterizedTest
  @CsvSource({"bayes,30", "tpe,60", "pso,240", "gwo,250"})
  void eachHomesInDespiteNoise(String name, int trials) {
    assertThat(lateRegret(name, trials)).isLessThan(0.7 * lateRegret("random", trials));
  }

  private static double lateRegret(String name, int trials) {
    Strategies.Entry entry = Strategies.named(name);
    return LongStream.range(0, FEW_SEEDS)
        .boxed()
        .flatMap(
            seed -> {
              Random noise = new Random(seed);
              Strategy strategy =
                  entry
                      .factory()
                      .apply(
                          new Strategies.Request(
                              Problem.MIXED.space, seed, trials, entry.defaultPopulation(), false));
              return run(
                      strategy,
                      trials,
                      at -> Problem.MIXED.regret(at) + 0.5 * noise.nextGaussian(),
                      at -> 1)
                  .stream()
                  .skip(2L * trials / 3);
            })
        .mapToDouble(Problem.MIXED::regret)
        .average()
        .orElseThrow();
  }

  static Stream<String> strategies() {
    return Strategies.ALL.stream().map(Strategies.Entry::name);
  }

  /** A search is resumed by replaying it, so this must hold for every entry of the table. */
  @ParameterizedTest
  @MethodSource("strategies")
  void theSameSeedAndResultsGiveTheSameProposals(String name) {
    Strategies.Entry entry = Strategies.named(name);
    Strategies.Request request =
        new Strategies.Request(Problem.MIXED.space, 7, 12, entry.hasPopulation() ? 3 : 0, false);

    assertThat(run(entry.factory().apply(request), 12, Problem.MIXED::regret, at -> 1))
        .hasSize(12)
        .isEqualTo(run(entry.factory().apply(request), 12, Problem.MIXED::regret, at -> 1));
  }

  private static void assertBayesAndTpeBeatRandom(Problem problem, int seeds) {
    double chance = problem.byChance(seeds, 30);
    double bayes = problem.medianRegret(seeds, 30, seed -> new Bayes(problem.space, seed, false));
    double tpe = problem.medianRegret(seeds, 30, seed -> new ParzenEstimator(problem.space, seed));
    System.out.printf("%s: random %.4f, bayes %.4f, tpe %.4f%n", problem, chance, bayes, tpe);

    assertThat(bayes).isLessThan(problem == Problem.BRANIN ? Math.min(chance, 0.05) : chance);
    assertThat(tpe).isLessThan(chance);
  }

  private static void assertPsoAndGwoBeatRandom(Problem problem, int seeds) {
    double pso =
        problem.medianRegret(seeds, 12 * 35, seed -> new ParticleSwarm(problem.space, seed, 12));
    double gwo =
        problem.medianRegret(seeds, 25 * 35, seed -> new GreyWolves(problem.space, seed, 25, 35));
    double[] chance = {problem.byChance(seeds, 12 * 35), problem.byChance(seeds, 25 * 35)};
    System.out.printf(
        "%s: pso %.4f, random %.4f; gwo %.4f, random %.4f%n",
        problem, pso, chance[0], gwo, chance[1]);

    assertThat(pso).isLessThan(chance[0]);
    assertThat(gwo).isLessThan(chance[1]);
  }

  @Test
  void improvementPerSecondSpendsLessTime() {
    Space space = new Space(List.of(real("x", 0, 1), real("y", 0, 1), real("effort", 0, 5)));
    ToDoubleFunction<Map<String, String>> seconds = at -> Math.exp(number(at, "effort"));
    Function<Boolean, Double> spent =
        perSecond ->
            LongStream.range(0, 5)
                .boxed()
                .flatMap(
                    seed ->
                        run(
                                new Bayes(space, seed, perSecond),
                                20,
                                at -> Math.hypot(number(at, "x") - 0.3, number(at, "y") - 0.6),
                                seconds)
                            .stream()
                            .skip(6))
                .mapToDouble(seconds)
                .sum();

    assertThat(spent.apply(true)).isLessThan(spent.apply(false) / 2);
  }

  @Test
  void aSmallSpaceIsTriedOnceOverEvenIfEveryTrialFails() {
    Space space =
        new Space(
            List.of(
                new Dimension.Range("n", 1, 8, true, true, ""),
                new Dimension.Choice("k", List.of("a", "b"))));
    for (Strategy strategy :
        List.of(
            new Grid(space, 0, 50),
            new RandomDraws(space, 0),
            new Bayes(space, 0, true),
            new ParzenEstimator(space, 0))) {
      assertThat(run(strategy, 50, at -> Double.NaN, at -> 0)).hasSize(16).doesNotHaveDuplicates();
    }
  }

  @Test
  void aGridHasEvenLevelsFromEndToEnd() {
    Space space =
        new Space(
            List.of(new Dimension.Range("rate", 1e-4, 1e-2, false, true, ""), real("x", 0, 1)));

    List<Map<String, String>> points = run(new Grid(space, 0, 9), 99, at -> 0, at -> 0);

    assertThat(points).hasSize(9).doesNotHaveDuplicates();
    assertThat(points).extracting(at -> at.get("rate")).containsOnly("0.0001", "0.001", "0.01");
  }

  @Test
  void aGridOfWholeNumbersOnALogScaleRepeatsNone() {
    Space space = new Space(List.of(new Dimension.Range("n", 1, 20, true, true, "")));

    assertThat(run(new Grid(space, 0, 15), 15, at -> 0, at -> 0))
        .hasSize(15)
        .doesNotHaveDuplicates();
  }

  private static List<Map<String, String>> run(
      Strategy strategy,
      int trials,
      ToDoubleFunction<Map<String, String>> loss,
      ToDoubleFunction<Map<String, String>> seconds) {
    List<Map<String, String>> asked = new ArrayList<>();
    for (int told = 0; ; told++) {
      while (asked.size() < Math.min(trials, told + 4) && strategy.isReady()) {
        asked.add(strategy.ask());
      }
      if (told == asked.size()) {
        return asked;
      }
      strategy.tell(-loss.applyAsDouble(asked.get(told)), seconds.applyAsDouble(asked.get(told)));
    }
  }

  private static Dimension real(String name, double min, double max) {
    return new Dimension.Range(name, min, max, false, false, "");
  }

  private static double number(Map<String, String> at, String name) {
    return Double.parseDouble(at.get(name));
  }
}
