package io.myostream.training.wearer;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.CalibrationScore;
import io.myostream.schemas.DayOfUse;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.TargetTestScore;
import io.myostream.schemas.WearerHistory;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Stores each wearer's history as one record, which keeps only its latest entries. */
@Singleton
public final class WearerHistories {
  static final int MAX_SCORES = 200;
  static final int MAX_DAYS = 730;

  private static final long SECOND_MICROS = 1_000_000;
  private static final long DAY_MICROS = 86_400 * SECOND_MICROS;

  private final Table<WearerHistory> table;

  public WearerHistories(Table<WearerHistory> table) {
    this.table = table;
  }

  /** A wearer's history, which is empty if nothing is stored. */
  WearerHistory of(String subject) {
    return table.catchUp().get(subject).orElseGet(() -> empty(subject));
  }

  Set<String> subjects() {
    return Set.copyOf(table.catchUp().view().keySet());
  }

  void add(String subject, TargetTestScore test) {
    update(
        subject,
        () -> true,
        next ->
            next.setTargetTests(
                latest(
                    Stream.concat(next.getTargetTests().stream(), Stream.of(test)).toList(),
                    MAX_SCORES)));
  }

  /**
   * Adds the scores that it lacks.
   *
   * @param stillKnown false once the wearer has been erased, so that nothing of theirs comes back
   */
  void addScores(String subject, List<CalibrationScore> scores, BooleanSupplier stillKnown) {
    List<CalibrationScore> stored =
        table.get(subject).map(WearerHistory::getCalibrations).orElse(List.of());
    if (!merged(stored, scores).equals(stored)) {
      update(
          subject,
          stillKnown,
          next -> next.setCalibrations(merged(next.getCalibrations(), scores)));
    }
  }

  /** The latest scores of both lists, one for each model, oldest first. */
  static List<CalibrationScore> merged(
      List<CalibrationScore> stored, List<CalibrationScore> others) {
    Map<String, CalibrationScore> byModel = new LinkedHashMap<>();
    Stream.concat(stored.stream(), others.stream())
        .forEach(score -> byModel.putIfAbsent(score.getModelId(), score));
    return latest(
        byModel.values().stream()
            .sorted(Comparator.comparingLong(CalibrationScore::getAtMicros))
            .toList(),
        MAX_SCORES);
  }

  /** Counts the interval that ends now as use, but for any part of it that is counted already. */
  void addUse(
      String subject,
      long nowMicros,
      Duration interval,
      boolean awake,
      BooleanSupplier stillKnown) {
    update(
        subject,
        stillKnown,
        next -> {
          long from =
              Math.max(
                  next.getCountedUntilMicros(), nowMicros - interval.toSeconds() * SECOND_MICROS);
          int seconds = (int) Math.round((double) (nowMicros - from) / SECOND_MICROS);
          if (seconds <= 0) {
            return;
          }
          int today = (int) (nowMicros / DAY_MICROS);
          List<DayOfUse> days = new ArrayList<>(next.getDays());
          boolean begun = !days.isEmpty() && days.get(days.size() - 1).getEpochDay() == today;
          DayOfUse before = begun ? days.remove(days.size() - 1) : new DayOfUse(today, 0, 0);
          days.add(
              new DayOfUse(
                  today,
                  before.getWornSeconds() + seconds,
                  before.getAwakeSeconds() + (awake ? seconds : 0)));
          next.setDays(latest(days, MAX_DAYS));
          next.setCountedUntilMicros(nowMicros);
        });
  }

  /** Erases a wearer's history, and returns the number of records that held it: 0 or 1. */
  public int erase(String subject) {
    return table.removeIf(history -> history.getSubject().equals(subject));
  }

  /** How many histories a later release wrote, which this one cannot read. */
  public int unreadableCount() {
    return table.unreadableKeys().size();
  }

  private void update(String subject, BooleanSupplier stillKnown, Consumer<WearerHistory> change) {
    table.update(
        Identifiers.require(subject, "subject"),
        stored -> {
          if (!stillKnown.getAsBoolean()) {
            return stored;
          }
          WearerHistory next =
              stored
                  .map(one -> WearerHistory.newBuilder(one).build())
                  .orElseGet(() -> empty(subject));
          change.accept(next);
          return Optional.of(next);
        });
  }

  private static WearerHistory empty(String subject) {
    return new WearerHistory(subject, List.of(), List.of(), List.of(), 0L);
  }

  private static <T> List<T> latest(List<T> oldestFirst, int count) {
    return List.copyOf(
        oldestFirst.subList(Math.max(0, oldestFirst.size() - count), oldestFirst.size()));
  }
}
