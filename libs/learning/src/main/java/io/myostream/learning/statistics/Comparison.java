package io.myostream.learning.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Whether the levels of one setting differ. ANOVA and Tukey's test take the levels' scores as
 * independent samples; Friedman's and Dunn's tests compare them within each subject.
 */
public record Comparison(
    String setting, List<Level> levels, Test anova, Test friedman, List<Pair> pairs) {
  /** One value of the setting. A higher rank is a higher score. */
  public record Level(String value, double mean, double meanRank) {}

  /** A test's statistic, and the chance of one as large if the levels did not differ. */
  public record Test(double statistic, double p) {}

  /** Two levels. Both chances allow for the number of pairs, Dunn's by Bonferroni's rule. */
  public record Pair(String one, String other, double difference, double tukeyP, double dunnP) {}

  /** Keeps a statistic finite where every subject has the very same scores. */
  private static final double MIN_VARIANCE = 1e-18;

  /** Compares at least two levels, from a row of scores for each of at least two subjects. */
  public static Comparison of(String setting, List<String> values, double[][] scores) {
    int n = scores.length;
    int k = values.size();
    double[][] ranks =
        Arrays.stream(scores).map(new NaturalRanking()::rank).toArray(double[][]::new);
    List<Level> levels =
        IntStream.range(0, k)
            .mapToObj(
                j ->
                    new Level(
                        values.get(j),
                        StatUtils.mean(column(scores, j)),
                        StatUtils.mean(column(ranks, j))))
            .toList();
    int freedom = k * (n - 1);
    double within =
        Math.max(
            MIN_VARIANCE,
            IntStream.range(0, k).mapToDouble(j -> StatUtils.variance(column(scores, j))).sum()
                / k);
    // The variance of the ranks as they are, which allows for ties.
    double rankVariance =
        Math.max(MIN_VARIANCE, Arrays.stream(ranks).mapToDouble(StatUtils::variance).sum() / n);
    double f = n * StatUtils.variance(levels.stream().mapToDouble(Level::mean).toArray()) / within;
    double q =
        n
            * (k - 1)
            * StatUtils.variance(levels.stream().mapToDouble(Level::meanRank).toArray())
            / rankVariance;

    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < k; i++) {
      for (Level other : levels.subList(i + 1, k)) {
        Level one = levels.get(i);
        double difference = other.mean() - one.mean();
        double z = Math.abs(other.meanRank() - one.meanRank()) / Math.sqrt(2 * rankVariance / n);
        pairs.add(
            new Pair(
                one.value(),
                other.value(),
                difference,
                StudentizedRange.exceeds(Math.abs(difference) / Math.sqrt(within / n), k, freedom),
                Math.min(1, Erf.erfc(z / Math.sqrt(2)) * k * (k - 1) / 2)));
      }
    }
    return new Comparison(
        setting,
        levels,
        new Test(f, 1 - new FDistribution(null, k - 1, freedom).cumulativeProbability(f)),
        new Test(q, 1 - new ChiSquaredDistribution(null, k - 1).cumulativeProbability(q)),
        pairs);
  }

  private static double[] column(double[][] table, int j) {
    return Arrays.stream(table).mapToDouble(row -> row[j]).toArray();
  }
}
