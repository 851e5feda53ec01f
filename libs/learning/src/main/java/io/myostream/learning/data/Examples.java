package io.myostream.learning.data;

import io.myostream.recordings.Span;
import io.myostream.signal.Segmentation;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Labelled windows under one recipe. Filtered samples stay views; other tensors are kept. */
public final class Examples {
  private record Item(Example example, Extractor tensor) {}

  private final Recipe recipe;
  private final List<String> gestures;
  private final List<Item> items;

  /** Windows to learn from, and whole repetitions held back to judge the learning by. */
  public record HeldOut(Examples training, Examples validation) {}

  private Examples(Recipe recipe, List<String> gestures, List<Item> items) {
    this.recipe = recipe;
    this.gestures = gestures;
    this.items = items;
  }

  /** The windows of some repetitions. A gesture that is not in the list gets the index -1. */
  public static Examples of(
      List<Repetition> repetitions, Recipe recipe, List<String> gestures, WindowCache cache) {
    Extractor view =
        recipe.representation() instanceof Representation.Samples ? recipe.extractor() : null;
    Function<Repetition, List<float[]>> represent = cache.tensors(recipe);
    List<Item> items = new ArrayList<>();
    for (Repetition repetition : repetitions) {
      List<Window> windows = cache.windows(repetition, recipe);
      List<float[]> tensors = view == null ? represent.apply(repetition) : List.of();
      int gesture = gestures.indexOf(repetition.gesture());
      for (int i = 0; i < windows.size(); i++) {
        items.add(
            new Item(
                new Example(repetition, windows.get(i), gesture),
                view == null ? kept(tensors.get(i)) : view));
      }
    }
    return new Examples(recipe, List.copyOf(gestures), items);
  }

  private static Extractor kept(float[] tensor) {
    return (window, out, at) -> System.arraycopy(tensor, 0, out, at, tensor.length);
  }

  public Recipe recipe() {
    return recipe;
  }

  public List<String> gestures() {
    return gestures;
  }

  public int size() {
    return items.size();
  }

  public Example get(int index) {
    return items.get(index).example();
  }

  public Stream<Example> stream() {
    return items.stream().map(Item::example);
  }

  /** Writes the tensor of one window to {@code out}, from {@code at}. */
  public void copy(int index, float[] out, int at) {
    Item item = items.get(index);
    item.tensor().extract(item.example().window(), out, at);
  }

  /** The number of windows of each gesture. */
  public int[] counts() {
    int[] counts = new int[gestures.size()];
    stream().forEach(example -> counts[example.gesture()]++);
    return counts;
  }

  public Examples filter(Predicate<Example> keep) {
    return new Examples(
        recipe, gestures, items.stream().filter(item -> keep.test(item.example())).toList());
  }

  /** The same windows with other tensors, which are computed whenever they are read. */
  public Examples changed(BiFunction<Example, float[], float[]> change) {
    int size = recipe.tensorSize();
    List<Item> changed = new ArrayList<>();
    for (Item item : items) {
      Extractor tensor =
          (window, out, at) -> {
            float[] before = new float[size];
            item.tensor().extract(window, before, 0);
            System.arraycopy(change.apply(item.example(), before), 0, out, at, size);
          };
      changed.add(new Item(item.example(), tensor));
    }
    return new Examples(recipe, gestures, changed);
  }

  /** Each window so many times, which gives it that weight. */
  public Examples repeated(ToIntFunction<Example> times) {
    return new Examples(
        recipe,
        gestures,
        items.stream()
            .flatMap(item -> Collections.nCopies(times.applyAsInt(item.example()), item).stream())
            .toList());
  }

  /** The same windows, taken as some of those that this shorter hop would give. */
  public Examples hopping(int hop) {
    return new Examples(
        new Recipe(
            recipe.channels(),
            recipe.sampleRateHz(),
            recipe.conditioning(),
            new Segmentation(recipe.segmentation().length(), hop),
            recipe.representation()),
        gestures,
        items);
  }

  /** Holds back the latest quarter of each gesture's repetitions; empty if one has only one. */
  public Optional<HeldOut> holdOut() {
    List<Repetition> repetitions = stream().map(Example::repetition).distinct().toList();
    Set<Repetition> held = RepetitionOrder.latestQuarter(repetitions);
    return sides(example -> held.contains(example.repetition()));
  }

  /**
   * Holds back the windows that start in the last third of their repetition. They overlap others.
   */
  public Optional<HeldOut> holdOutEnds() {
    int decimation = recipe.conditioning().decimation();
    return sides(
        example -> {
          Span span = example.repetition().span();
          return 3 * ((long) example.window().start() * decimation - span.start())
              > 2 * (span.end() - span.start() - recipe.windowSamples());
        });
  }

  /** Holds back whole repetitions where there are several, and otherwise the ends of each. */
  public Optional<HeldOut> holdOutAnyway() {
    return holdOut().or(this::holdOutEnds);
  }

  private Optional<HeldOut> sides(Predicate<Example> held) {
    Examples training = filter(held.negate());
    return training.size() == size()
            || Arrays.stream(training.counts()).anyMatch(count -> count == 0)
        ? Optional.empty()
        : Optional.of(new HeldOut(training, filter(held)));
  }
}
