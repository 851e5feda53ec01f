package io.myostream.classifier.rejection;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.recipe.Stft;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Turns any model's input into a vector that stays about the same while a gesture is held. Features
 * do so already. Samples give their log covariances, and a spectrogram its mean in a few bands.
 *
 * <p>Model files depend on it, so a change needs a new version of {@link Rejector#PART}.
 */
public final class WindowSummary {
  /** Of a longer vector, this many evenly spaced values are kept. */
  private static final int MAX_SIZE = 512;

  private static final int MAX_BANDS = 4;
  private static final FeatureSet OF_SAMPLES = FeatureSet.parse("LOGCOV,DLOGCOV");

  private final UnaryOperator<float[]> whole;
  private final int size;

  /** The summary of this recipe's tensors. */
  public WindowSummary(Recipe recipe) {
    if (recipe.representation() instanceof Representation.Samples) {
      whole = covariances(recipe);
    } else if (recipe.representation() instanceof Stft) {
      List<Integer> shape = recipe.shape();
      whole = tensor -> bandMeans(tensor, shape.get(0), shape.get(1), shape.get(2));
    } else {
      whole = UnaryOperator.identity();
    }
    size = Math.min(MAX_SIZE, whole.apply(new float[recipe.tensorSize()]).length);
  }

  /** The number of values in a summary. */
  public int size() {
    return size;
  }

  /** The summary of one tensor, as a new array. Threads take turns, since features need scratch. */
  public synchronized float[] of(float[] tensor) {
    float[] all = whole.apply(tensor);
    if (all.length == size) {
      return all.clone();
    }
    float[] kept = new float[size];
    for (int i = 0; i < size; i++) {
      kept[i] = all[i * all.length / size];
    }
    return kept;
  }

  private static UnaryOperator<float[]> covariances(Recipe recipe) {
    int length = recipe.segmentation().length();
    Representation features = new Representation.Features(OF_SAMPLES);
    Extractor extractor = features.extractor(recipe.channels(), length, recipe.windowRateHz());
    float[][] samples = new float[recipe.channels()][length];
    Window window = new Window(new Signal(samples), 0, length);
    float[] values = new float[features.shape(recipe.channels(), length).get(0)];
    return tensor -> {
      for (int c = 0; c < samples.length; c++) {
        System.arraycopy(tensor, c * length, window.signal().channel(c), 0, length);
      }
      extractor.extract(window, values, 0);
      return values;
    };
  }

  private static float[] bandMeans(float[] tensor, int channels, int bins, int frames) {
    int bands = Math.min(MAX_BANDS, bins);
    float[] means = new float[channels * bands];
    for (int m = 0; m < means.length; m++) {
      int from = (m / bands * bins + m % bands * bins / bands) * frames;
      int to = (m / bands * bins + (m % bands + 1) * bins / bands) * frames;
      for (int i = from; i < to; i++) {
        means[m] += tensor[i] / (float) (to - from);
      }
    }
    return means;
  }
}
