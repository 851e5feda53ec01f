package io.myostream.learning.strategy;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The table of search strategies that a user can pick by name. */
public final class Strategies {
  /** The strategy unless another is chosen. */
  public static final String DEFAULT = "bayes";

  /**
   * What a strategy is started with.
   *
   * @param trials how many settings it will be asked for, at most
   * @param population its members; 0 for a strategy that has none
   * @param perSecond whether to prefer settings that train quickly
   */
  public record Request(Space space, long seed, int trials, int population, boolean perSecond) {}

  /**
   * A strategy, and which of a search's options apply to it.
   *
   * @param defaultPopulation 0 if it has no population
   * @param weighsTime whether it heeds {@link Request#perSecond}
   * @param exhaustive whether by default it visits all of a space that has only lists
   */
  public record Entry(
      String name,
      String summary,
      Function<Request, Strategy> factory,
      int defaultPopulation,
      boolean weighsTime,
      boolean exhaustive) {
    /** A strategy with no options of its own. */
    public Entry(String name, String summary, Function<Request, Strategy> factory) {
      this(name, summary, factory, 0, false, false);
    }

    public boolean hasPopulation() {
      return defaultPopulation > 0;
    }

    Entry withPopulation(int members) {
      return new Entry(name, summary, factory, members, weighsTime, exhaustive);
    }

    Entry weighingTime() {
      return new Entry(name, summary, factory, defaultPopulation, true, exhaustive);
    }

    Entry visitingAll() {
      return new Entry(name, summary, factory, defaultPopulation, weighsTime, true);
    }
  }

  /** All of them, in the order in which they are listed. */
  public static final List<Entry> ALL =
      List.of(
          Bayes.ENTRY,
          ParzenEstimator.ENTRY,
          ParticleSwarm.ENTRY,
          GreyWolves.ENTRY,
          Grid.ENTRY,
          RandomDraws.ENTRY);

  private Strategies() {}

  /** The names of the strategies that meet a condition. */
  public static List<String> names(Predicate<Entry> which) {
    return ALL.stream().filter(which).map(Entry::name).toList();
  }

  /** The strategy of this name, or a refusal that lists the names. */
  public static Entry named(String name) {
    return ALL.stream()
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown strategy '"
                        + name
                        + "'; the strategies are "
                        + String.join(", ", names(entry -> true))));
  }
}
