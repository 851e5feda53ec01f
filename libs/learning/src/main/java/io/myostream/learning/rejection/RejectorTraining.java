package io.myostream.learning.rejection;

import io.myostream.classifier.rejection.Gaussian;
import io.myostream.classifier.rejection.Rejector;
import io.myostream.classifier.rejection.Subspace;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.signal.Window;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a {@link Rejector}: a Gaussian for each gesture, and a mixture for the background, in the
 * principal subspace of both. docs/control.md says how the constants were chosen.
 */
public final class RejectorTraining {
  private static final int WINDOWS_PER_GESTURE = 250;
  private static final int MAX_BACKGROUND_WINDOWS = 8000;

  /** Fewer windows of background than this would describe a moment, and no activity. */
  private static final int MIN_BACKGROUND_WINDOWS = 50;

  /** The share of a gesture's covariance that is the mean of all gestures'. */
  private static final double POOLED_SHARE = 0.5;

  /** This share of the overall covariance is added, for what changes from session to session. */
  private static final double SHIFT_SHARE = 0.05;

  /** What lies outside the subspace counts as up to this many dimensions of the distance. */
  private static final int MAX_RESIDUAL_DIMENSIONS = 24;

  /** The least residual that counts as usual, for each value of a summary. Less is rounding. */
  private static final double MIN_RESIDUAL = 0.01;

  /** The limit lies at least this far beyond the mean distance of a Gaussian's own points. */
  private static final double MIN_SLACK = 57;

  /** It is also at least this multiple of the distance that most unseen windows stay under. */
  private static final double UNSEEN_MULTIPLE = 1.4;

  private static final double UNSEEN_QUANTILE = 0.9;

  /** A varied training window, and whether it is kept from the fit that finds the limits. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Drawn(int gesture, float[] summary, boolean held) {}

  /** The gestures in one subspace, each with the least limit. */
  private record Layout(Subspace subspace, List<Rejector.Region> regions) {}

  private RejectorTraining() {}

  /**
   * The rejector for a model that is trained on these examples.
   *
   * @param background stretches to learn from; may be empty
   * @throws InvalidInputException if there is background, but too little
   */
  public static Rejector fit(
      Examples examples, List<Repetition> background, long seed, WindowCache cache) {
    Random random = new Random(seed);
    Summaries summaries = new Summaries(examples.recipe());
    int gestures = examples.gestures().size();
    List<Drawn> drawn = draw(examples, summaries, random);
    List<float[]> activity =
        evenly(windowsOf(background, examples.recipe(), cache), MAX_BACKGROUND_WINDOWS).stream()
            .map(summaries::of)
            .filter(RejectorTraining::isFinite)
            .toList();
    if (!background.isEmpty() && activity.size() < MIN_BACKGROUND_WINDOWS) {
      throw new InvalidInputException(
          "the background holds only "
              + activity.size()
              + " windows, and at least "
              + MIN_BACKGROUND_WINDOWS
              + " are needed; record a minute or two of it",
          null);
    }
    Layout layout = layout(drawn, gestures, activity, random);
    List<Rejector.Region> regions = layout.regions();
    if (drawn.stream().anyMatch(Drawn::held)) {
      Layout partial =
          layout(drawn.stream().filter(one -> !one.held()).toList(), gestures, activity, random);
      regions =
          IntStream.range(0, gestures)
              .mapToObj(g -> widened(layout.regions().get(g), g, partial, drawn))
              .toList();
    }
    List<Gaussian> mixture =
        activity.isEmpty()
            ? List.of()
            : GaussianMixture.fit(places(layout.subspace(), activity), random);
    return new Rejector(
        examples.recipe(), examples.gestures(), layout.subspace(), regions, mixture);
  }

  private static List<Drawn> draw(Examples examples, Summaries summaries, Random random) {
    Optional<Examples.HeldOut> sides = examples.holdOut().or(examples::holdOutEnds);
    Set<Example> held =
        sides.stream().flatMap(both -> both.validation().stream()).collect(Collectors.toSet());
    List<Drawn> drawn = new ArrayList<>();
    for (List<Example> own :
        examples.stream().collect(Collectors.groupingBy(Example::gesture)).values()) {
      for (int i = 0; i < WINDOWS_PER_GESTURE; i++) {
        Example example = own.get((int) ((long) i * own.size() / WINDOWS_PER_GESTURE));
        // The first is never held, so that every gesture is in both fits.
        drawn.add(
            new Drawn(
                example.gesture(),
                summaries.varied(example.window(), random),
                i > 0 && held.contains(example)));
      }
    }
    return drawn;
  }

  private static List<Window> windowsOf(
      List<Repetition> stretches, Recipe recipe, WindowCache cache) {
    return Examples.of(stretches, recipe.with(new Representation.Samples()), List.of(), cache)
        .stream()
        .map(Example::window)
        .toList();
  }

  private static Layout layout(
      List<Drawn> drawn, int gestures, List<float[]> activity, Random random) {
    List<float[]> both =
        Stream.concat(drawn.stream().map(Drawn::summary), evenly(activity, drawn.size()).stream())
            .toList();
    Subspace subspace = PrincipalAxes.of(both, random);
    Moments overall = Moments.of(places(subspace, both));
    List<List<Subspace.Point>> points =
        IntStream.range(0, gestures)
            .mapToObj(
                g ->
                    drawn.stream()
                        .filter(one -> one.gesture() == g)
                        .map(one -> subspace.project(one.summary()))
                        .toList())
            .toList();
    List<Moments> own =
        points.stream()
            .map(some -> Moments.of(some.stream().map(Subspace.Point::along).toList()))
            .toList();
    Moments sum = own.stream().reduce((a, b) -> a.mixed(1, 1, b)).orElseThrow();
    int size = both.get(0).length;
    int residualDimensions = Math.min(MAX_RESIDUAL_DIMENSIONS, size - subspace.axes());
    List<Rejector.Region> regions = new ArrayList<>();
    for (int g = 0; g < gestures; g++) {
      double residual =
          points.get(g).stream().mapToDouble(Subspace.Point::residual).average().orElseThrow();
      regions.add(
          new Rejector.Region(
              own.get(g)
                  .mixed(1 - POOLED_SHARE, POOLED_SHARE / gestures, sum)
                  .mixed(1, SHIFT_SHARE, overall)
                  .gaussian(1),
              (float) (residualDimensions / Math.max(residual, MIN_RESIDUAL * size)),
              (float) (subspace.axes() + residualDimensions + MIN_SLACK)));
    }
    return new Layout(subspace, regions);
  }

  /** A short calibration is fitted too closely, which only windows that were left out can show. */
  private static Rejector.Region widened(
      Rejector.Region region, int gesture, Layout partial, List<Drawn> drawn) {
    double[] unseen =
        drawn.stream()
            .filter(one -> one.held() && one.gesture() == gesture)
            .mapToDouble(
                one ->
                    partial
                        .regions()
                        .get(gesture)
                        .distance(partial.subspace().project(one.summary())))
            .sorted()
            .toArray();
    double needed =
        unseen.length == 0
            ? 0
            : UNSEEN_MULTIPLE * unseen[(int) (UNSEEN_QUANTILE * (unseen.length - 1))];
    return new Rejector.Region(
        region.gaussian(), region.residualWeight(), (float) Math.max(region.limit(), needed));
  }

  private static List<float[]> places(Subspace subspace, List<float[]> summaries) {
    return summaries.stream().map(summary -> subspace.project(summary).along()).toList();
  }

  private static boolean isFinite(float[] summary) {
    return IntStream.range(0, summary.length).allMatch(i -> Float.isFinite(summary[i]));
  }

  private static <T> List<T> evenly(List<T> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
        .toList();
  }
}
