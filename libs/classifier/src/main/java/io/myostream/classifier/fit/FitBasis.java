package io.myostream.classifier.fit;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import io.myostream.signal.recipe.Gain;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.ring.Ring;
import io.myostream.signal.ring.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What training leaves for self-fitting: a small space in which each window is a <i>point</i>, and
 * the gestures' means in it. Immutable, and shared by a model's devices.
 *
 * <p>The space is whitened alike all round the ring. A distance in it is thus the same however the
 * band sits, and one point can be compared with the gestures under every turn.
 */
public final class FitBasis {
  /** Its place in a model file. Files of version 0.1, and those made elsewhere, have none. */
  public static final ModelPart<FitBasis> PART =
      new ModelPart<>("myostream.fit.1", FitBasis.class, FitBasis::parse);

  /** Windows are judged in blocks of this length, each as the mean of its points. */
  public static final double BLOCK_MS = 200;

  /**
   * The trained numbers. The arrays are kept.
   *
   * @param centre what is subtracted from a {@link Probe}'s values
   * @param projection from those to a point: a row for each value
   * @param means of each gesture's centred values
   * @param gainDirection how far a point moves for each unit of log gain
   * @param noise the usual squared distance between two blocks in a row of one repetition
   * @param largeStep such a distance that few exceed
   * @param spread the usual squared distance of a repetition's mean from its gesture's
   * @param pooled whether it was trained on several people, and so expects a stranger
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Numbers(
      float[] centre,
      float[][] projection,
      float[][] means,
      float[] gainDirection,
      float noise,
      float largeStep,
      float spread,
      boolean pooled) {
    /** The text for {@link #PART}. */
    public String toText() {
      float[] head = {gainDirection.length, noise, largeStep, spread, pooled ? 1 : 0};
      List<float[]> rows = new ArrayList<>(List.of(head, centre, gainDirection));
      rows.addAll(List.of(projection));
      rows.addAll(List.of(means));
      return PackedFloats.toText(rows);
    }
  }

  private final Numbers numbers;
  private final Probe probe;
  private final Ring ring;
  private final boolean restoresAll;
  private final Gain gain;
  private final int rest;
  private final Placements round;
  private final Placements fixed;

  private FitBasis(ModelCard card, Recipe recipe, Probe probe, Numbers numbers) {
    this.numbers = numbers;
    this.probe = probe;
    ring = Ring.of(recipe);
    restoresAll = ring.movesAll();
    gain = new Gain(recipe);
    rest =
        IntStream.range(0, card.gestures().size())
            .filter(g -> Decision.isRest(card.gestures().get(g)))
            .findFirst()
            .orElse(-1);
    fixed = new Placements(probe.ring(), numbers.means(), numbers.projection(), false);
    round =
        recipe.channels() < 3
            ? fixed
            : new Placements(probe.ring(), numbers.means(), numbers.projection(), true);
  }

  private static FitBasis parse(ModelCard card, String text) {
    Recipe recipe = card.recipe().parse();
    Probe probe = Probe.of(recipe);
    PackedFloats in = new PackedFloats(text);
    float[] head = in.row(5);
    float[] centre = in.row(probe.size());
    float[] gainDirection = in.row((int) head[0]);
    float[][] projection = in.rows(probe.size(), gainDirection.length);
    float[][] means = in.rows(card.gestures().size(), probe.size());
    in.finish();
    if (head[1] <= 0 || head[2] <= 0 || head[3] <= 0) {
      throw PackedFloats.damaged();
    }
    return new FitBasis(
        card,
        recipe,
        probe,
        new Numbers(
            centre, projection, means, gainDirection, head[1], head[2], head[3], head[4] != 0));
  }

  /** The point of a tensor, in a new array. */
  float[] point(float[] tensor) {
    float[] values = probe.read(tensor);
    Vectors.add(values, -1, numbers.centre());
    return Vectors.times(values, numbers.projection());
  }

  /** A tensor as it would be with no turn and no gain; the same array if there is neither. */
  float[] restore(float[] tensor, Turn turn, float logGain) {
    if (turn.isNone() && logGain == 0) {
      return tensor;
    }
    float[] restored = new float[tensor.length];
    ring.restore(tensor, turn, restored);
    if (logGain != 0) {
      gain.apply(restored, -logGain);
    }
    return restored;
  }

  /** Whether {@link #restore} can move every value, as the model needs. */
  boolean restoresAll() {
    return restoresAll;
  }

  /** The ways that the band may sit. With no ring, there is one. */
  Placements placements(boolean isRing) {
    return isRing ? round : fixed;
  }

  Priors priors() {
    return numbers.pooled() ? Priors.STRANGER : Priors.WEARER;
  }

  /** Not a copy. */
  float[] gainDirection() {
    return numbers.gainDirection();
  }

  float noise() {
    return numbers.noise();
  }

  float largeStep() {
    return numbers.largeStep();
  }

  float spread() {
    return numbers.spread();
  }

  boolean pooled() {
    return numbers.pooled();
  }

  /** The index of rest; -1 if it is no gesture of the model. */
  int rest() {
    return rest;
  }

  /** The number of values in a point. */
  int size() {
    return numbers.gainDirection().length;
  }

  int gestures() {
    return numbers.means().length;
  }
}
