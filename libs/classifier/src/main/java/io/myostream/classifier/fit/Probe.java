package io.myostream.classifier.fit;

import io.myostream.signal.recipe.Gain;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.recipe.Stft;
import io.myostream.signal.ring.Ring;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values that self-fitting reads from a model's input. They all go round the ring, and
 * amplitudes are taken as logarithms, so that a change of gain only shifts them. Immutable.
 *
 * <p>A {@link FitBasis} is stored in these terms, so a change here needs a new version of its part.
 */
public final class Probe {
  /** Further features are left out, since training's work grows with the cube of the size. */
  private static final int MAX_SIZE = 400;

  /** Features that added little beside the others. They count only where there is nothing else. */
  private static final String SPARE = "WAMP|MSR|SHAPE|LAGCOV|BANDCOV";

  /** Channels further apart than this share too little signal for their covariance to help. */
  private static final int MAX_APART = 5;

  private static final int STFT_BANDS = 4;
  private static final float TINY = 1e-30f;

  private final int size;
  private final Ring ring;
  private final UnaryOperator<float[]> reader;

  private Probe(List<String> columns, int channels, UnaryOperator<float[]> reader) {
    size = columns.size();
    ring = Ring.ofColumns(columns, channels);
    this.reader = reader;
  }

  /** The probe of a recipe's tensors. Its size is 0 if nothing in them goes round the ring. */
  public static Probe of(Recipe recipe) {
    if (recipe.representation() instanceof Representation.Features features) {
      return ofFeatures(recipe, features.set().columns(recipe.channels()));
    }
    if (recipe.representation() instanceof Representation.Samples) {
      return ofSamples(recipe.channels(), recipe.segmentation().length());
    }
    return recipe.representation() instanceof Stft
        ? ofSpectra(recipe.channels(), recipe.shape().get(1), recipe.shape().get(2))
        : new Probe(List.of(), recipe.channels(), tensor -> new float[0]);
  }

  private static Probe ofFeatures(Recipe recipe, List<String> columns) {
    Ring all = Ring.of(recipe);
    Map<String, List<Integer>> byFeature = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      String[] parts = columns.get(i).replace("d", "").split("_", -1);
      int gap = Integer.parseInt(parts[1]) - Integer.parseInt(parts[parts.length - 1]);
      if (all.moves(i) && Math.abs(Math.IEEEremainder(gap, recipe.channels())) <= MAX_APART) {
        byFeature.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(i);
      }
    }
    if (!byFeature.keySet().stream().allMatch(Probe::isSpare)) {
      byFeature.keySet().removeIf(Probe::isSpare);
    }
    List<Integer> chosen = new ArrayList<>();
    for (List<Integer> feature : byFeature.values()) {
      if (chosen.isEmpty() || chosen.size() + feature.size() <= MAX_SIZE) {
        chosen.addAll(feature);
      }
    }
    int[] sources = chosen.stream().mapToInt(i -> i).toArray();
    Gain gain = new Gain(recipe);
    int[] amplitudes =
        IntStream.range(0, sources.length).filter(i -> gain.isAmplitude(sources[i])).toArray();
    return new Probe(
        chosen.stream().map(columns::get).toList(),
        recipe.channels(),
        tensor -> {
          float[] values = new float[sources.length];
          for (int i = 0; i < values.length; i++) {
            values[i] = tensor[sources[i]];
          }
          for (int i : amplitudes) {
            values[i] = log(Math.abs(values[i]));
          }
          return values;
        });
  }

  private static boolean isSpare(String feature) {
    return feature.matches("(" + SPARE + ")\\d*");
  }

  /** Each channel's log power, that of its differences, and its correlation with two neighbours. */
  private static Probe ofSamples(int channels, int length) {
    int neighbours = Math.min(2, (channels - 1) / 2);
    List<String> columns = new ArrayList<>();
    for (int c = 1; c <= channels; c++) {
      columns.addAll(List.of("POWER_" + c, "STEPS_" + c));
      for (int apart = 1; apart <= neighbours; apart++) {
        columns.add("CORRELATION_" + c + "_" + ((c + apart - 1) % channels + 1));
      }
    }
    return new Probe(
        columns,
        channels,
        tensor -> {
          float[] powers = new float[channels];
          for (int c = 0; c < channels; c++) {
            powers[c] = product(tensor, c * length, c * length, length) + TINY;
          }
          float[] values = new float[channels * (2 + neighbours)];
          int at = 0;
          for (int c = 0; c < channels; c++) {
            float lagged = product(tensor, c * length, c * length + 1, length - 1);
            values[at++] = log(powers[c]);
            values[at++] = log(Math.abs(powers[c] - lagged));
            for (int apart = 1; apart <= neighbours; apart++) {
              int other = (c + apart) % channels;
              double scale = Math.sqrt((double) powers[c] * powers[other]);
              values[at++] = (float) (product(tensor, c * length, other * length, length) / scale);
            }
          }
          return values;
        });
  }

  private static float product(float[] values, int one, int other, int length) {
    float sum = 0;
    for (int t = 0; t < length; t++) {
      sum += values[one + t] * values[other + t];
    }
    return sum;
  }

  /** Each channel's mean log magnitude in a few bands. */
  private static Probe ofSpectra(int channels, int bins, int frames) {
    int bands = Math.min(STFT_BANDS, bins);
    return new Probe(
        IntStream.rangeClosed(1, channels)
            .boxed()
            .flatMap(c -> Stream.iterate(0, b -> b + 1).limit(bands).map(b -> "BAND" + b + "_" + c))
            .toList(),
        channels,
        tensor -> {
          float[] values = new float[channels * bands];
          for (int i = 0; i < values.length; i++) {
            int from = i * bins / bands * frames;
            int to = (i + 1) * bins / bands * frames;
            for (int cell = from; cell < to; cell++) {
              values[i] += tensor[cell] / (to - from);
            }
          }
          return values;
        });
  }

  private static float log(float value) {
    return (float) StrictMath.log(value + TINY);
  }

  /** The number of values. */
  public int size() {
    return size;
  }

  /** How its values go round. */
  public Ring ring() {
    return ring;
  }

  /** The values of one tensor, in a new array. */
  public float[] read(float[] tensor) {
    return reader.apply(tensor);
  }
}
