package io.myostream.training.wearer;

import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Micros;
import io.myostream.training.OwnedPartitions;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Once a minute, adds new scores and the time of use to the histories that this replica looks
 * after. A minute counts as use if one of the wearer's devices has a model and is sending at its
 * end.
 */
@Singleton
final class HistoryRecorder {
  static final Duration INTERVAL = Duration.ofMinutes(1);

  private static final String NAME = "wearer-history";
  private static final long LIVE_MICROS = 5_000_000;

  private final WearerHistories histories;
  private final Wearers wearers;
  private final Table<DeviceStatus> statuses;
  private final Table<ControlStatus> gates;
  private final OwnedPartitions owned;
  private final Supervisor supervisor;
  private @Nullable BackgroundTasks tasks;

  HistoryRecorder(
      WearerHistories histories,
      Wearers wearers,
      Table<DeviceStatus> statuses,
      Table<ControlStatus> gates,
      OwnedPartitions owned,
      Supervisor supervisor) {
    this.histories = histories;
    this.wearers = wearers;
    this.statuses = statuses;
    this.gates = gates;
    this.owned = owned;
    this.supervisor = supervisor;
  }

  void start(@Observes StartupEvent started) {
    tasks = supervisor.tasks(NAME, INTERVAL.multipliedBy(10));
    tasks.every(INTERVAL, () -> record(Micros.now()));
  }

  /** A wearer whose history cannot be written does not hold up the others. */
  void record(long nowMicros) {
    wearers
        .devices()
        .forEach(
            (wearer, devices) -> {
              List<String> worn = devices.stream().filter(id -> isWorn(id, nowMicros)).toList();
              if (!worn.isEmpty() && owned.holds(wearer)) {
                supervisor.guard(
                    NAME,
                    () ->
                        histories.addUse(
                            wearer,
                            nowMicros,
                            INTERVAL,
                            worn.stream().anyMatch(this::isAwake),
                            () -> wearers.of(worn.get(0)).equals(Optional.of(wearer))));
              }
            });
    wearers
        .scores()
        .forEach(
            (wearer, scores) -> {
              if (owned.holds(wearer)) {
                supervisor.guard(
                    NAME,
                    () ->
                        histories.addScores(
                            wearer, scores, () -> scores.stream().allMatch(wearers::isStored)));
              }
            });
  }

  private boolean isWorn(String deviceId, long nowMicros) {
    return wearers.hasModel(deviceId)
        && statuses
            .get(deviceId)
            .filter(status -> nowMicros - status.getLastFrameAtMicros() < LIVE_MICROS)
            .isPresent();
  }

  private boolean isAwake(String deviceId) {
    return gates.get(deviceId).filter(status -> status.getGate().equals("AWAKE")).isPresent();
  }

  @PreDestroy
  void close() {
    if (tasks != null) {
      tasks.close();
    }
  }
}
