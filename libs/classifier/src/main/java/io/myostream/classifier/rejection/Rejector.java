package io.myostream.classifier.rejection;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import io.myostream.signal.recipe.Recipe;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Scores how much a window looks like each trained gesture, whatever the model makes of it. Safe
 * for threads.
 *
 * <p>A window must pass two tests. It must lie within a distance of the gesture. And if the model
 * learned from background, a movement must explain it better than that does, by a likelihood ratio.
 * Its <i>margin</i> is that of the closer test, as a log likelihood: 0 or more passes.
 */
public final class Rejector {
  /** Its place in a model file. Files of version 0.1, and those made elsewhere, have none. */
  public static final ModelPart<Rejector> PART =
      new ModelPart<>("myostream.rejector.1", Rejector.class, Rejector::parse);

  /** The log likelihood ratio that a movement needs at a rejection of 0.5. */
  private static final double MIDDLE_LOG_RATIO = 10;

  /** How much that grows from a rejection of 0 to one of 1. */
  private static final double LOG_RATIO_RANGE = 20;

  /** The distance limit is multiplied by this at a rejection near 0, and divided by it at 1. */
  private static final double LIMIT_FACTOR = 1.8;

  /**
   * Where one gesture's windows lie.
   *
   * @param residualWeight what a point's residual counts for in its distance
   * @param limit the greatest distance at a rejection of 0.5
   */
  public record Region(Gaussian gaussian, float residualWeight, float limit) {
    /** The squared distance of a point, within the subspace and outside it. */
    public double distance(Subspace.Point point) {
      return gaussian.distance(point.along()) + residualWeight * point.residual();
    }
  }

  private final List<String> gestures;
  private final WindowSummary summary;
  private final Subspace subspace;
  private final List<Region> regions;
  private final List<Gaussian> background;

  /**
   * Puts the trained parts together.
   *
   * @param regions one for each gesture
   * @param background the components of a mixture; none if there was no background
   */
  public Rejector(
      Recipe recipe,
      List<String> gestures,
      Subspace subspace,
      List<Region> regions,
      List<Gaussian> background) {
    this.gestures = List.copyOf(gestures);
    this.subspace = subspace;
    this.regions = List.copyOf(regions);
    this.background = List.copyOf(background);
    summary = new WindowSummary(recipe);
  }

  /** Whether it learned from background. */
  public boolean knowsBackground() {
    return !background.isEmpty();
  }

  /**
   * A window's margin, by the index of a gesture. It is never NaN.
   *
   * @param rejection the deployment's setting, above 0 and up to 1
   */
  public IntToDoubleFunction margins(float[] tensor, double rejection) {
    Subspace.Point point = subspace.project(summary.of(tensor));
    double limitFactor = Math.pow(LIMIT_FACTOR, 1 - 2 * rejection);
    double needed =
        backgroundLogDensity(point) + MIDDLE_LOG_RATIO + LOG_RATIO_RANGE * (rejection - 0.5);
    return gesture -> {
      Region region = regions.get(gesture);
      double margin = (limitFactor * region.limit() - region.distance(point)) / 2;
      // Background holds rest too, so rest is judged by its distance alone.
      if (knowsBackground() && !Decision.isRest(gestures.get(gesture))) {
        margin = Math.min(margin, region.gaussian().logDensity(point.along()) - needed);
      }
      return Double.isNaN(margin) ? Double.NEGATIVE_INFINITY : margin;
    };
  }

  /** Whether a window passes as any gesture, rest included. At a rejection of 0, all do. */
  public boolean accepts(float[] tensor, double rejection) {
    return rejection == 0
        || IntStream.range(0, regions.size())
            .mapToDouble(margins(tensor, rejection))
            .anyMatch(margin -> margin >= 0);
  }

  private double backgroundLogDensity(Subspace.Point point) {
    double total = Double.NEGATIVE_INFINITY;
    for (Gaussian component : background) {
      double own = component.logDensity(point.along());
      total = Math.max(total, own) + Math.log1p(Math.exp(-Math.abs(total - own)));
    }
    return total;
  }

  /** The text for {@link #PART}: the subspace, the regions and the background, in Base64. */
  public String toText() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      subspace.write(out);
      for (Region region : regions) {
        region.gaussian().write(out);
        Floats.write(out, region.residualWeight(), region.limit());
      }
      out.writeByte(background.size());
      for (Gaussian component : background) {
        component.write(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static Rejector parse(ModelCard card, String text) {
    Recipe recipe = card.recipe().parse();
    try {
      ByteBuffer in = ByteBuffer.wrap(Base64.getDecoder().decode(text));
      Subspace subspace = Subspace.read(in, new WindowSummary(recipe).size());
      List<Region> regions = new ArrayList<>();
      while (regions.size() < card.gestures().size()) {
        Gaussian gaussian = Gaussian.read(in, subspace.axes());
        float[] weightAndLimit = Floats.read(in, 2);
        regions.add(new Region(gaussian, weightAndLimit[0], weightAndLimit[1]));
      }
      List<Gaussian> background = new ArrayList<>();
      for (int left = in.get(); left > 0; left--) {
        background.add(Gaussian.read(in, subspace.axes()));
      }
      if (in.hasRemaining()) {
        throw new IllegalArgumentException(in.remaining() + " bytes are left over");
      }
      return new Rejector(recipe, card.gestures(), subspace, regions, background);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the model's rejection scores are damaged, or do not fit its card; train it again", e);
    }
  }
}
