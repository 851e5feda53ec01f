package io.myostream.learning.events;

import io.myostream.classifier.Decision;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.statistics.Share;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a model of brief gestures made of a test side.
 *
 * @param wakeGesture the one gesture that was looked for, as the gate judges it; empty for all
 * @param falseEvents those in the background; of 0 hours if there was none
 */
public record EventScores(String wakeGesture, List<Attempt> attempts, HourlyRate falseEvents) {
  /**
   * One repetition, which may be of rest, and the events that it gave.
   *
   * @param delayMs from the gesture's end to the first event; null without either
   */
  public record Attempt(String gesture, List<String> events, @Nullable Double delayMs) {
    /** Whether it gave exactly one event, and the right one. */
    public boolean isRight() {
      return events.equals(List.of(gesture));
    }

    /** Whether it gave an event of another gesture. */
    public boolean isWrong() {
      return events.stream().anyMatch(event -> !event.equals(gesture));
    }
  }

  public EventScores {
    attempts = List.copyOf(attempts);
  }

  /** The scores of several models together, which were all played the same background. */
  public static EventScores pooled(List<EventScores> models) {
    return new EventScores(
        models.get(0).wakeGesture,
        models.stream().flatMap(one -> one.attempts.stream()).toList(),
        HourlyRate.mean(
            models.stream()
                .map(EventScores::falseEvents)
                .filter(rate -> rate.hours() > 0)
                .toList()));
  }

  /** The repetitions of the gestures looked for that gave exactly one event, and the right one. */
  public Share recall() {
    return share(this::isSought, Attempt::isRight);
  }

  /** The same for each gesture. */
  public Map<String, Share> recallByGesture() {
    Map<String, Share> each = new LinkedHashMap<>();
    attempts.stream()
        .filter(this::isSought)
        .map(Attempt::gesture)
        .distinct()
        .sorted()
        .forEach(
            name -> each.put(name, share(one -> one.gesture().equals(name), Attempt::isRight)));
    return each;
  }

  /** The repetitions of gestures that gave a wrong event; for a wake gesture, of all the others. */
  public Share wrong() {
    return share(
        one -> !Decision.isRest(one.gesture()) && !one.gesture().equals(wakeGesture),
        Attempt::isWrong);
  }

  /** The repetitions of the gestures looked for that gave the right event more than once. */
  public Share repeated() {
    return share(
        this::isSought, one -> one.events().stream().filter(one.gesture()::equals).count() > 1);
  }

  /** The repetitions of rest that gave an event. */
  public Share atRest() {
    return share(one -> Decision.isRest(one.gesture()), Attempt::isWrong);
  }

  /** The right events that came within {@link EventRun#MAX_DELAY_MS} of their gesture's end. */
  public Share timely() {
    double[] delays = delaysMs();
    int count = 0;
    while (count < delays.length && delays[count] <= EventRun.MAX_DELAY_MS) {
      count++;
    }
    return new Share(count, delays.length);
  }

  /** A quantile of the right events' delays, such as 0.5; not a number if there are none. */
  public double delayMs(double quantile) {
    double[] delays = delaysMs();
    return delays.length == 0
        ? Double.NaN
        : delays[(int) Math.round(quantile * (delays.length - 1))];
  }

  private double[] delaysMs() {
    return attempts.stream()
        .filter(Attempt::isRight)
        .map(Attempt::delayMs)
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .sorted()
        .toArray();
  }

  private boolean isSought(Attempt attempt) {
    return wakeGesture.isEmpty()
        ? !Decision.isRest(attempt.gesture())
        : attempt.gesture().equals(wakeGesture);
  }

  private Share share(Predicate<Attempt> among, Predicate<Attempt> counted) {
    return new Share(
        attempts.stream().filter(among).filter(counted).count(),
        attempts.stream().filter(among).count());
  }
}
