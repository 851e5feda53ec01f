package io.myostream.signal.ring;

import io.myostream.signal.recipe.History;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Undoes a {@link Turn} in a model's input. Immutable, and safe for threads.
 *
 * <p>A turn by whole channels only moves values about, so undoing it is exact. Between two whole
 * turns, features are interpolated. Samples are not, since the mean of two channels has less
 * variance than either: they take the nearest whole turn.
 *
 * <p>A feature can be moved only if it exists at every place round the ring. One on chosen channels
 * does not, and nor does a covariance that is cut into blocks. Such values stay where they are.
 */
public final class Ring {
  private final int channels;
  private final boolean interpolates;

  /** Where each value comes from under a turn of one channel, and under a mirror. */
  private final int[] step;

  private final int[] mirror;
  private final boolean[] moves;

  /** The same for each whole turn and then each mirrored one, made when first needed. */
  private final AtomicReferenceArray<int[]> sources;

  private Ring(int channels, boolean interpolates, int[] step, int[] mirror, boolean[] moves) {
    this.channels = channels;
    this.interpolates = interpolates;
    this.step = step;
    this.mirror = mirror;
    this.moves = moves;
    sources = new AtomicReferenceArray<>(2 * channels);
  }

  /** The ring of a recipe's tensors. */
  public static Ring of(Recipe recipe) {
    int channels = recipe.channels();
    if (recipe.representation() instanceof Representation.Features features) {
      return ofColumns(features.set().columns(channels), channels);
    }
    if (recipe.representation() instanceof History history) {
      List<String> columns = history.set().columns(channels);
      return ofColumns(
          IntStream.rangeClosed(0, history.lags().size())
              .boxed()
              .flatMap(lag -> columns.stream().map(column -> lag + column))
              .toList(),
          channels);
    }
    int size = recipe.tensorSize();
    int row = size / channels;
    int[] step = new int[size];
    int[] mirror = new int[size];
    boolean[] moves = new boolean[size];
    Arrays.setAll(step, i -> Math.floorMod(i - row, size));
    Arrays.setAll(mirror, i -> Math.floorMod(-(i / row), channels) * row + i % row);
    Arrays.fill(moves, true);
    return new Ring(channels, false, step, mirror, moves);
  }

  /**
   * The ring of a feature vector.
   *
   * @param columns named as a feature set names them, such as {@code MAV_3} or {@code LOGCOV_1_2}
   */
  public static Ring ofColumns(List<String> columns, int channels) {
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      places.put(moved(columns.get(i), 1, 0, channels), i);
    }
    int size = columns.size();
    int[] step = new int[size];
    int[] mirror = new int[size];
    Arrays.setAll(step, i -> places.getOrDefault(moved(columns.get(i), 1, -1, channels), -1));
    Arrays.setAll(mirror, i -> places.getOrDefault(moved(columns.get(i), -1, 0, channels), -1));
    boolean[] moves = new boolean[size];
    for (int i = 0; i < size; i++) {
      moves[i] = goesRound(i, step, channels) && goesRound(mirror[i], step, channels);
    }
    for (int i = 0; i < size; i++) {
      if (!moves[i]) {
        step[i] = i;
        mirror[i] = i;
      }
    }
    return new Ring(channels, true, step, mirror, moves);
  }

  private static boolean goesRound(int column, int[] step, int channels) {
    int at = column;
    for (int k = 0; k < channels && at >= 0; k++) {
      at = step[at];
    }
    return at >= 0;
  }

  /** A column's name with each channel c replaced by {@code sign * c + shift}, in one order. */
  private static String moved(String column, int sign, int shift, int channels) {
    String[] parts = column.split("_", -1);
    List<String> rows = new ArrayList<>();
    for (int p = 1; p < parts.length; p++) {
      boolean delayed = parts[p].endsWith("d");
      int channel = Integer.parseInt(parts[p], 0, parts[p].length() - (delayed ? 1 : 0), 10) - 1;
      rows.add(Math.floorMod(sign * channel + shift, channels) + (delayed ? "d" : ""));
    }
    rows.sort(null);
    return parts[0] + rows;
  }

  public int channels() {
    return channels;
  }

  /** Whether the value at this place of the tensor goes round with the band. */
  public boolean moves(int index) {
    return moves[index];
  }

  /** Whether every value does, so that a model can be run on a restored tensor. */
  public boolean movesAll() {
    return IntStream.range(0, moves.length).allMatch(this::moves);
  }

  /**
   * Writes what the tensor of a turned band would have been with the band as in training.
   *
   * @param out another array than {@code tensor}, of the same length
   */
  public void restore(float[] tensor, Turn turn, float[] out) {
    double by = interpolates ? turn.channels() : Math.rint(turn.channels());
    int whole = (int) Math.floor(by);
    float share = (float) (by - whole);
    int[] below = sources(whole, turn.mirrored());
    if (share == 0) {
      for (int i = 0; i < below.length; i++) {
        out[i] = tensor[below[i]];
      }
      return;
    }
    int[] above = sources(whole + 1, turn.mirrored());
    for (int i = 0; i < below.length; i++) {
      out[i] = tensor[below[i]] + share * (tensor[above[i]] - tensor[below[i]]);
    }
  }

  private int[] sources(int whole, boolean mirrored) {
    int steps = Math.floorMod(whole, channels);
    int slot = steps + (mirrored ? channels : 0);
    int[] from = sources.get(slot);
    if (from == null) {
      from = new int[step.length];
      for (int i = 0; i < from.length; i++) {
        int at = i;
        for (int k = 0; k < steps; k++) {
          at = step[at];
        }
        from[i] = mirrored ? mirror[at] : at;
      }
      sources.set(slot, from);
    }
    return from;
  }
}
