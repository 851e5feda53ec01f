package io.myostream.learning.evaluation;

import io.myostream.learning.statistics.HourlyRate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a robot would have done during background, in which every movement is false. */
public final class BackgroundTally {
  /** No background was played. */
  public static final BackgroundTally NOTHING = new BackgroundTally(List.of());

  /** One stretch, played to one model. */
  private record Play(String stretch, HourlyRate activations, double movingHours) {}

  private final List<Play> plays;

  private BackgroundTally(List<Play> plays) {
    this.plays = plays;
  }

  /** One play of the stretch that has this name. */
  static BackgroundTally of(String stretch, HourlyRate activations, double movingFraction) {
    return new BackgroundTally(
        List.of(new Play(stretch, activations, movingFraction * activations.hours())));
  }

  BackgroundTally plus(BackgroundTally other) {
    return new BackgroundTally(Stream.concat(plays.stream(), other.plays.stream()).toList());
  }

  /** Whether no background was played. */
  public boolean isEmpty() {
    return plays.isEmpty();
  }

  /**
   * The changes to a movement. A stretch that was played to several models counts once, with their
   * mean, so that playing it again does not narrow the interval.
   */
  public HourlyRate falseActivations() {
    return plays.stream()
        .collect(
            Collectors.groupingBy(
                Play::stretch, Collectors.mapping(Play::activations, Collectors.toList())))
        .values()
        .stream()
        .map(HourlyRate::mean)
        .reduce(HourlyRate.NOTHING, HourlyRate::plus);
  }

  /** The share of the time in which a movement was under way. */
  public double movingFraction() {
    return plays.stream().mapToDouble(Play::movingHours).sum()
        / plays.stream().mapToDouble(play -> play.activations().hours()).sum();
  }
}
