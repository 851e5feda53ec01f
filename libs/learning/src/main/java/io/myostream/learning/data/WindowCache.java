package io.myostream.learning.data;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.myostream.recordings.Recording;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Filters each recording and represents each window once, for all who ask, within a quarter of the
 * heap. Safe for threads.
 */
public final class WindowCache {
  private record Filtered(Recording recording, Conditioning conditioning) {}

  private record Represented(Repetition repetition, Recipe recipe) {}

  private final Cache<Filtered, Signal> signals =
      bounded(signal -> (long) signal.length() * signal.channels());
  private final Cache<Represented, List<float[]>> tensors =
      bounded(all -> all.stream().mapToLong(tensor -> tensor.length).sum());

  /**
   * For each recipe of samples, the first feature set that was requested. A later subset of it is
   * copied out of its vectors, and not computed again.
   */
  private final Map<Recipe, FeatureSet> firstFeatures = new ConcurrentHashMap<>();

  private static <K, V> Cache<K, V> bounded(ToLongFunction<V> floats) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(Runtime.getRuntime().maxMemory() / 8 / 1024)
        .<K, V>weigher((key, value) -> (int) (1 + floats.applyAsLong(value) * Float.BYTES / 1024))
        .build();
  }

  /**
   * The windows that lie wholly within a repetition. They hop from the start of the recording, just
   * as they would live.
   */
  List<Window> windows(Repetition repetition, Recipe recipe) {
    Signal signal =
        signals.get(
            new Filtered(repetition.recording(), recipe.conditioning()),
            key -> recipe.conditioner().apply(key.recording().signal()));
    int decimation = recipe.conditioning().decimation();
    int length = recipe.segmentation().length();
    int hop = recipe.segmentation().hop();
    long stride = (long) hop * decimation;
    List<Window> windows = new ArrayList<>();
    for (long start = (repetition.span().start() + stride - 1) / stride * hop;
        (start + length) * decimation <= repetition.span().end();
        start += hop) {
      windows.add(new Window(signal, (int) start, length));
    }
    return windows;
  }

  /** The tensors of each repetition's {@link #windows}. */
  Function<Repetition, List<float[]>> tensors(Recipe recipe) {
    if (recipe.representation() instanceof Representation.Features features) {
      FeatureSet first =
          firstFeatures.computeIfAbsent(
              recipe.with(new Representation.Samples()), key -> features.set());
      Optional<int[]> positions = features.set().positionsIn(first, recipe.channels());
      if (positions.isPresent() && !first.equals(features.set())) {
        Recipe wider = recipe.with(new Representation.Features(first));
        return repetition ->
            kept(repetition, wider).stream().map(whole -> cut(whole, positions.get())).toList();
      }
    }
    return repetition -> kept(repetition, recipe);
  }

  private static float[] cut(float[] whole, int[] positions) {
    float[] part = new float[positions.length];
    for (int i = 0; i < part.length; i++) {
      part[i] = whole[positions[i]];
    }
    return part;
  }

  private List<float[]> kept(Repetition repetition, Recipe recipe) {
    List<Window> windows = windows(repetition, recipe);
    return tensors.get(
        new Represented(repetition, recipe),
        key -> {
          Extractor extractor = recipe.extractor();
          int size = recipe.tensorSize();
          return windows.stream()
              .map(
                  window -> {
                    float[] tensor = new float[size];
                    extractor.extract(window, tensor, 0);
                    return tensor;
                  })
              .toList();
        });
  }
}
