package io.myostream.learning.events;

import io.myostream.learning.events.EventData.Take;
import io.myostream.signal.recipe.Envelopes;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Draws training windows, each varied as another day would vary it: in gain, in the contrast of
 * effort and rest, and on a ring by a small turn. A window is decided by its seed, so a hard one
 * can be kept as a number. Not safe for several threads.
 */
final class EventSampler {
  private static final double MISTIMED_SHARE = 0.6;
  private static final double HELD_SHARE = 0.15;
  private static final double MISPLACED_SHARE = 0.15;

  /** The standard deviation of a gesture's turn, as a share of the ring. */
  private static final double TURN_SPREAD = 0.033;

  // Standard deviations, in the natural logarithm of a level.
  private static final double GAIN_SPREAD = 0.3;
  private static final double BACKGROUND_GAIN_SPREAD = 0.3;
  private static final double CHANNEL_GAIN_SPREAD = 0.3;
  private static final double CONTRAST_SPREAD = 0.12;
  private static final double CHANNEL_CONTRAST_SPREAD = 0.15;
  private static final double CORRELATION_SPREAD = 0.25;
  private static final double NOISE = 0.12;

  private static final int NOISE_TABLE = 1 << 14;

  /** With fewer channels, a gesture on the wrong ones is too like the right one. */
  private static final int MIN_CHANNELS_TO_MISPLACE = 4;

  private final Scenes scenes;
  private final int channels;
  private final int gestures;
  private final boolean ring;
  private final float[] scene;
  private final float[] tensor;
  private final float[] noise;
  private final float[] slopes;
  private final float[] offsets;
  private final float meanLevel;

  EventSampler(EventData data, boolean ring) {
    this.ring = ring;
    scenes = new Scenes(data);
    channels = data.recipe().channels();
    gestures = data.takes().size();
    scene = new float[data.recipe().tensorSize()];
    tensor = new float[scene.length];
    slopes = new float[Envelopes.ROWS * channels];
    offsets = new float[slopes.length];
    noise = new float[NOISE_TABLE + scene.length];
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (NOISE * random.nextGaussian());
    }
    meanLevel =
        (float)
            data.takes().stream()
                .flatMap(List::stream)
                .mapToDouble(this::meanLevel)
                .average()
                .orElseThrow();
  }

  private double meanLevel(Take take) {
    scenes.recorded(take, scene);
    double sum = 0;
    for (int at = 0; at < scene.length; at += slopes.length) {
      for (int c = 0; c < channels; c++) {
        sum += scene[at + c];
      }
    }
    return sum * Envelopes.ROWS / scene.length;
  }

  /** The mean logarithm of the wearer's levels. */
  float meanLevel() {
    return meanLevel;
  }

  /** A window in which this gesture has just ended. It is valid until the next is drawn. */
  float[] gesture(int gesture, SplittableRandom random) {
    scenes.ended(gesture, random, scene);
    return varied(smallTurn(random), false, GAIN_SPREAD, random);
  }

  /** A window of the wearer's that must give no event. */
  float[] nearMiss(SplittableRandom random) {
    double lot = random.nextDouble();
    double shift = smallTurn(random);
    if (lot < MISTIMED_SHARE) {
      scenes.mistimed(random, scene);
    } else if (lot < MISTIMED_SHARE + HELD_SHARE) {
      scenes.held(random, scene);
      shift += random.nextBoolean() ? 0 : random.nextInt(channels);
    } else if (lot < MISTIMED_SHARE + HELD_SHARE + MISPLACED_SHARE
        && channels >= MIN_CHANNELS_TO_MISPLACE) {
      // A band that has turned far should give no event, rather than a wrong one.
      scenes.ended(random.nextInt(gestures), random, scene);
      shift = Math.round(channels * random.nextDouble(0.25, 0.75)) + shift / 2;
    } else {
      scenes.rest(random, scene);
    }
    return varied(shift, false, GAIN_SPREAD, random);
  }

  /** A window of the background. On a ring it is turned any way, as another person's may be. */
  float[] background(long seed, SplittableRandom variation) {
    SplittableRandom random = new SplittableRandom(seed);
    scenes.background(random, scene);
    double shift = ring ? random.nextDouble(channels) : 0;
    boolean mirrored = ring && random.nextBoolean();
    Envelopes.turn(scene, channels, shift + smallTurn(variation) / 2, mirrored, tensor);
    return scaled(BACKGROUND_GAIN_SPREAD * random.nextGaussian(), variation);
  }

  private double smallTurn(SplittableRandom random) {
    return ring ? TURN_SPREAD * channels * random.nextGaussian() : 0;
  }

  private float[] varied(
      double shift, boolean mirrored, double gainSpread, SplittableRandom random) {
    Envelopes.turn(scene, channels, shift, mirrored, tensor);
    return scaled(gainSpread * random.nextGaussian(), random);
  }

  private float[] scaled(double gain, SplittableRandom random) {
    double contrast = 1 + CONTRAST_SPREAD * random.nextGaussian();
    for (int i = 0; i < slopes.length; i++) {
      if (i < channels) {
        slopes[i] = (float) (contrast + CHANNEL_CONTRAST_SPREAD * random.nextGaussian());
        offsets[i] =
            (float)
                (meanLevel * (1 - slopes[i]) + gain + CHANNEL_GAIN_SPREAD * random.nextGaussian());
      } else {
        slopes[i] = 1;
        offsets[i] = (float) (CORRELATION_SPREAD * random.nextGaussian());
      }
    }
    int from = random.nextInt(NOISE_TABLE);
    for (int at = 0; at < tensor.length; at += slopes.length) {
      for (int i = 0; i < slopes.length; i++) {
        tensor[at + i] = slopes[i] * tensor[at + i] + offsets[i] + noise[from + at + i];
      }
    }
    return tensor;
  }
}
