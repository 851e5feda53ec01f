package io.myostream.learning.strategy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes settings when asked, and is told how they did. Several may be outstanding. The same seed
 * and the same calls give the same proposals, so a search can be replayed.
 */
public abstract class Strategy {
  final Space space;
  final RandomGenerator random;
  final List<double[]> asked = new ArrayList<>();
  private final Set<Map<String, String>> tried = new HashSet<>();
  private final List<Double> scores = new ArrayList<>();
  private final List<Double> seconds = new ArrayList<>();

  Strategy(Space space, long seed) {
    this.space = space;
    random = new SplittableRandom(seed);
  }

  /** False while it must be told of outstanding settings first, or when it has none left. */
  public boolean isReady() {
    return tried.size() < space.size();
  }

  /** The next settings to try. Ask only while it {@link #isReady}. */
  public final Map<String, String> ask() {
    double[] point = next();
    Map<String, String> settings = space.settingsAt(point);
    asked.add(point);
    tried.add(settings);
    return settings;
  }

  /**
   * Takes settings from elsewhere in place of its next proposal, to be told of like its own. Call
   * it only while it {@link #isReady}.
   *
   * @return false, and takes nothing, if they lie outside its space or have been tried
   */
  public final boolean adopt(Map<String, String> settings) {
    if (!space.holds(settings) || !isNew(space.pointOf(settings))) {
      return false;
    }
    asked.add(space.pointOf(settings));
    tried.add(space.settingsAt(space.pointOf(settings)));
    return true;
  }

  /**
   * Gives the result of the oldest outstanding settings.
   *
   * @param score higher is better; NaN if they gave none
   */
  public final void tell(double score, double costSeconds) {
    scores.add(score);
    seconds.add(costSeconds);
  }

  abstract double[] next();

  final int told() {
    return scores.size();
  }

  /** The scores so far. Settings without one count as the worst of the others. */
  final double[] scores() {
    double worst = scores.stream().filter(Double::isFinite).min(Double::compare).orElse(0.0);
    return scores.stream().mapToDouble(score -> Double.isFinite(score) ? score : worst).toArray();
  }

  /**
   * The costs so far. Settings without a score get the highest cost, so that a quick failure does
   * not look cheap.
   */
  final DoubleStream seconds() {
    double highestCost = Collections.max(seconds);
    return IntStream.range(0, told())
        .mapToDouble(i -> Double.isFinite(scores.get(i)) ? seconds.get(i) : highestCost);
  }

  /** The points that have a result, best first, and the earlier first among equals. */
  final List<double[]> ranked() {
    return IntStream.range(0, told())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                i -> Double.isFinite(scores.get(i)) ? -scores.get(i) : Double.MAX_VALUE))
        .map(asked::get)
        .toList();
  }

  final boolean isNew(double[] point) {
    return !tried.contains(space.settingsAt(point));
  }

  /**
   * The first of these draws that has not been tried. It repeats a point only when nearly all of
   * the space has been tried.
   */
  final double[] firstNew(Supplier<double[]> draw) {
    return Stream.generate(draw).limit(100_000).filter(this::isNew).findFirst().orElseGet(draw);
  }

  final double[] anyNewPoint() {
    return firstNew(() -> space.anyPoint(random));
  }
}
