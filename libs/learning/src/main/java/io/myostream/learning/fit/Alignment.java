package io.myostream.learning.fit;

import static java.util.Objects.requireNonNull;

import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.recordings.Recording;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.ring.Ring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Brings the training side of a fold to one turn, mirror and scale, by its labels. The test side
 * stays as it was recorded.
 *
 * <p>Whole channels and the scale are undone in the samples, so that everything that is trained
 * sees them. The fraction of a channel that is left can be undone in features alone.
 */
public final class Alignment {
  private static final int ROUNDS = 3;

  private final Fold fold;
  private final Map<Recording, Seating> seatings = new HashMap<>();

  private Alignment(Fold source, Function<Recording, Seating> seating) {
    Map<Recording, Recording> copies = new HashMap<>();
    List<Repetition> training = new ArrayList<>();
    for (Repetition repetition : source.training()) {
      Recording copy =
          copies.computeIfAbsent(
              repetition.recording(),
              own -> {
                Seating its = seating.apply(own);
                Recording undone =
                    its.equals(Seating.SAME)
                        ? own
                        : new Recording(
                            own.info(), its.undoWhole(own.signal()), own.targets().orElse(null));
                seatings.put(undone, its);
                return undone;
              });
      training.add(new Repetition(copy, repetition.span()));
    }
    fold = new Fold(source.split(), training, source.test(), source.sharing(), source.background());
  }

  /** Whether a fold trains on several people, who all wore a ring of this recipe's kind. */
  public static boolean poolsRings(Fold fold, Recipe samples) {
    return fold.training().stream().map(Repetition::subject).distinct().count() > 1
        && fits(fold, samples)
        && fold.training().stream().allMatch(one -> one.recording().info().ring());
  }

  private static boolean fits(Fold fold, Recipe samples) {
    return fold.training().stream()
        .map(one -> one.recording().info())
        .allMatch(info -> samples.fits(info.channels(), info.sampleRateHz()));
  }

  /**
   * Aligns people with each other. They end up as the most typical of them wore the band, since a
   * stranger is likely to wear it so too.
   */
  public static Alignment ofPeople(Fold fold, Recipe samples) {
    Map<Object, Pattern> people = patterns(fold, samples, one -> one.info().subject());
    if (people.isEmpty()) {
      return new Alignment(fold, one -> Seating.SAME);
    }
    List<Pattern> all = List.copyOf(people.values());
    Pattern first = template(all, all.get(0));
    List<Seating> seatings = all.stream().map(one -> one.against(first, true)).toList();
    int channels = samples.channels();
    Seating typical =
        Collections.min(
            seatings,
            Comparator.comparingDouble(
                one -> seatings.stream().mapToDouble(other -> apart(one, other, channels)).sum()));
    Pattern template = template(all, all.get(seatings.indexOf(typical)));
    Map<Object, Seating> found = new HashMap<>();
    people.forEach((person, pattern) -> found.put(person, pattern.against(template, true)));
    return new Alignment(fold, one -> found.getOrDefault(one.info().subject(), Seating.SAME));
  }

  /**
   * Aligns each earlier session with the fresh recordings, which stay as they are.
   *
   * @param ring whether to undo turns, beside the scale
   */
  public static Alignment withFresh(
      Fold fold, List<Recording> fresh, Recipe samples, boolean ring) {
    Function<Recording, Object> group =
        one -> fresh.contains(one) ? "" : List.of(one.info().subject(), one.info().session());
    Map<Object, Pattern> sessions = fits(fold, samples) ? patterns(fold, samples, group) : Map.of();
    Pattern today = sessions.get("");
    Map<Object, Seating> found = new HashMap<>();
    if (today != null) {
      sessions.forEach((session, pattern) -> found.put(session, pattern.against(today, ring)));
      found.remove("");
    }
    return new Alignment(fold, one -> found.getOrDefault(group.apply(one), Seating.SAME));
  }

  private static double apart(Seating one, Seating other, int channels) {
    return one.turn().mirrored() == other.turn().mirrored()
        ? Math.abs(Math.IEEEremainder(one.turn().channels() - other.turn().channels(), channels))
        : channels;
  }

  /** The mean of all patterns, each turned to agree with it, starting from one of them. */
  private static Pattern template(List<Pattern> all, Pattern start) {
    Pattern template = start;
    for (int round = 0; round < ROUNDS; round++) {
      Pattern last = template;
      template =
          Pattern.mean(
              all.stream().map(one -> one.restored(one.against(last, true).turn())).toList());
    }
    return template;
  }

  private static Map<Object, Pattern> patterns(
      Fold fold, Recipe samples, Function<Recording, Object> group) {
    List<String> gestures = fold.training().stream().map(Repetition::gesture).distinct().toList();
    Map<Object, Pattern> patterns = new LinkedHashMap<>();
    fold.training().stream()
        .collect(
            Collectors.groupingBy(
                one -> group.apply(one.recording()), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (key, own) ->
                patterns.put(
                    key,
                    Pattern.of(
                        Examples.of(own, samples, gestures, new WindowCache()).stream().toList(),
                        samples)));
    return patterns;
  }

  /** The fold with its training recordings aligned to whole channels. */
  public Fold fold() {
    return fold;
  }

  /** Windows of that fold, with the fractions of a channel undone too where features allow it. */
  public Examples refined(Examples examples) {
    Ring ring = Ring.of(examples.recipe());
    if (!(examples.recipe().representation() instanceof Representation.Features)
        || !ring.movesAll()) {
      return examples;
    }
    return examples.changed(
        (example, tensor) -> {
          float[] restored = new float[tensor.length];
          Seating seating = seatings.getOrDefault(example.repetition().recording(), Seating.SAME);
          ring.restore(tensor, seating.remainder(), restored);
          return restored;
        });
  }

  /** The same features, with each person's mean moved onto everyone's. */
  public static Examples centred(Examples examples) {
    int size = examples.recipe().tensorSize();
    Map<String, float[]> means = new LinkedHashMap<>();
    Map<String, List<Integer>> people = new LinkedHashMap<>();
    for (int e = 0; e < examples.size(); e++) {
      people.computeIfAbsent(subject(examples.get(e)), first -> new ArrayList<>()).add(e);
    }
    people.forEach(
        (person, own) -> {
          List<float[]> tensors = new ArrayList<>();
          for (int e : own) {
            tensors.add(new float[size]);
            examples.copy(e, tensors.get(tensors.size() - 1), 0);
          }
          means.put(person, Rows.mean(tensors));
        });
    float[] overall = Rows.mean(List.copyOf(means.values()));
    means.replaceAll((person, mean) -> Rows.minus(mean, overall));
    return examples.changed(
        (example, tensor) -> Rows.minus(tensor, requireNonNull(means.get(subject(example)))));
  }

  private static String subject(Example example) {
    return example.repetition().subject();
  }
}
