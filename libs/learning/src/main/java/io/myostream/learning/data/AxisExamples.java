package io.myostream.learning.data;

import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Windows with the value of each target at their last sample. They hop from the start of their
 * recording, just as they would live, and belong to the repetition in which they end. A window with
 * a missing or wild target is left out.
 */
public record AxisExamples(Recipe recipe, List<String> axes, List<Item> items) {
  /** One window, whose arrays nobody writes to. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Item(
      Repetition repetition, long endSample, float level, float[] tensor, float[] targets) {}

  /** The windows to learn from. Neither they nor their history hold a sample of the test side. */
  public static AxisExamples training(Fold fold, Recipe recipe, TargetLimits limits) {
    return of(fold.training(), recipe, limits, recipe.inputSamples(), fold::trainsOn);
  }

  /** The windows to score. Their history is whatever came before them, as it is live. */
  public static AxisExamples test(Fold fold, Recipe recipe, TargetLimits limits) {
    return of(fold.test(), recipe, limits, recipe.windowSamples(), fold::testsOn);
  }

  private static AxisExamples of(
      List<Repetition> repetitions,
      Recipe recipe,
      TargetLimits limits,
      long extent,
      Predicate<Example> wanted) {
    Map<Recording, List<Repetition>> byRecording = new LinkedHashMap<>();
    repetitions.forEach(
        one -> byRecording.computeIfAbsent(one.recording(), key -> new ArrayList<>()).add(one));
    List<Item> items = new ArrayList<>();
    byRecording.values().forEach(own -> items.addAll(cut(own, recipe, limits, extent, wanted)));
    return new AxisExamples(recipe, limits.names(), List.copyOf(items));
  }

  /** Cuts one recording. A window's last {@code extent} samples must lie in these repetitions. */
  private static List<Item> cut(
      List<Repetition> repetitions,
      Recipe recipe,
      TargetLimits limits,
      long extent,
      Predicate<Example> wanted) {
    Recording recording = repetitions.get(0).recording();
    if (!recipe.fits(recording.info().channels(), recording.info().sampleRateHz())) {
      throw new IllegalArgumentException(
          recording.info().name()
              + " has "
              + Recipe.describe(recording.info().channels(), recording.info().sampleRateHz())
              + " but the model is for "
              + Recipe.describe(recipe.channels(), recipe.sampleRateHz())
              + "; one model needs one kind of signal, so check the columns or state the rate");
    }
    BitSet outside = new BitSet();
    outside.set(0, recording.signal().length());
    repetitions.forEach(one -> outside.clear((int) one.span().start(), (int) one.span().end()));
    float[][] columns = new float[limits.names().size()][];
    for (int axis = 0; axis < columns.length; axis++) {
      columns[axis] = limits.column(recording, axis);
    }
    Signal filtered = recipe.conditioner().apply(recording.signal());
    Extractor extractor = recipe.extractor();
    int size = recipe.tensorSize();
    int decimation = recipe.conditioning().decimation();
    long stride = (long) recipe.segmentation().hop() * decimation;
    List<Item> items = new ArrayList<>();
    for (Repetition repetition : repetitions) {
      Span span = repetition.span();
      int lastOutside = outside.previousSetBit((int) span.start());
      long earliest = Math.max(span.start() + 1, lastOutside < 0 ? 0 : lastOutside + 1 + extent);
      long hops = Math.max(0, (earliest - recipe.windowSamples() + stride - 1) / stride);
      for (long end = recipe.windowSamples() + hops * stride; end <= span.end(); end += stride) {
        int length = recipe.segmentation().length();
        Window window = new Window(filtered, (int) (end / decimation) - length, length);
        float[] targets = new float[columns.length];
        boolean usable = wanted.test(new Example(repetition, window, 0));
        for (int axis = 0; axis < targets.length; axis++) {
          targets[axis] = columns[axis][(int) end - 1];
          usable &= limits.admits(axis, targets[axis]);
        }
        if (usable) {
          float[] tensor = new float[size];
          extractor.extract(window, tensor, 0);
          items.add(new Item(repetition, end, window.level(), tensor, targets));
        }
      }
    }
    return items;
  }

  public int size() {
    return items.size();
  }

  /** One axis's target in each window. */
  public double[] targets(int axis) {
    return items.stream().mapToDouble(item -> item.targets()[axis]).toArray();
  }
}
