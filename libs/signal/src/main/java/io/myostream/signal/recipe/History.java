package io.myostream.signal.recipe;

import static java.util.stream.Collectors.joining;

import io.myostream.signal.Numbers;
import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureExtractor;
import io.myostream.signal.feature.FeatureSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The features of some earlier windows and of the present one, oldest first, as one vector. It
 * looks only backward. Where a stream is too young, as after a gap, its first window stands in for
 * the earlier ones, so the first result comes no later than without history.
 *
 * @param lags how many samples before the present window each earlier one starts, after decimation
 */
public record History(List<Integer> lags, FeatureSet set) implements Representation {
  private static final int MAX_LAGS = 64;

  public History {
    lags = lags.stream().distinct().sorted(Comparator.reverseOrder()).toList();
    if (lags.isEmpty() || lags.size() > MAX_LAGS || lags.get(lags.size() - 1) < 1) {
      throw new IllegalArgumentException(
          "a history needs 1 to " + MAX_LAGS + " earlier windows, each at least 1 sample back");
    }
  }

  /** Parses {@code LAG,LAG:FEATURES}. */
  static History parse(String text) {
    String[] parts = text.split(":", 2);
    return new History(
        Arrays.stream(parts[0].split(",", -1))
            .map(lag -> Numbers.parseWhole(lag, "a lag of the history"))
            .toList(),
        FeatureSet.parse(parts[1]));
  }

  @Override
  public int reach() {
    return lags.get(0);
  }

  @Override
  public List<Integer> shape(int channels, int length) {
    return List.of((lags.size() + 1) * set.columns(channels).size());
  }

  @Override
  public Extractor extractor(int channels, int length, double rateHz) {
    FeatureExtractor features = new FeatureExtractor(set, channels, length, rateHz);
    int size = set.columns(channels).size();
    int[] back = lags.stream().mapToInt(lag -> lag).toArray();
    return (window, out, at) -> {
      for (int i = 0; i < back.length; i++) {
        int start = Math.max(0, window.start() - back[i]);
        features.extract(new Window(window.signal(), start, length), out, at + i * size);
      }
      features.extract(window, out, at + back.length * size);
    };
  }

  @Override
  public String toString() {
    return "history:" + lags.stream().map(String::valueOf).collect(joining(",")) + ":" + set;
  }
}
