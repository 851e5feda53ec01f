package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.WindowCache;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** How long a model takes over one window. */
public final class Timing {
  private static final int MIN_WINDOWS = 9;

  private Timing() {}

  /** The median time to represent and classify one window alone, as they come live. */
  public static double microsPerWindow(
      Classifier classifier, Fold fold, WindowCache cache, Duration effort) {
    Recipe samples = classifier.recipe().with(new Representation.Samples());
    Examples examples = Examples.of(fold.test(), samples, classifier.card().gestures(), cache);
    Extractor extractor = classifier.recipe().extractor();
    float[] tensor = new float[classifier.tensorSize()];
    List<Long> nanos = new ArrayList<>();
    for (long total = 0;
        total < effort.toNanos() || nanos.size() < MIN_WINDOWS;
        total += nanos.get(nanos.size() - 1)) {
      long started = System.nanoTime();
      extractor.extract(examples.get(nanos.size() % examples.size()).window(), tensor, 0);
      classifier.classify(1, (index, buffer) -> buffer.put(tensor));
      nanos.add(System.nanoTime() - started);
    }
    Collections.sort(nanos);
    return nanos.get(nanos.size() / 2) / 1e3;
  }
}
