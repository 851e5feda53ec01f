package io.myostream.console;

import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.DeviceStatus;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Drops the status of devices that have long ended, so that short-lived ones do not pile up. */
@Startup
@Singleton
final class StatusPruner implements AutoCloseable {
  static final String NAME = "status-pruner";
  static final int MAX_ENDED = 2000;

  private static final Duration INTERVAL = Duration.ofSeconds(10);

  /** Longer than two waits for a Kafka that is away. */
  private static final Duration STALL_TIMEOUT = Duration.ofMinutes(5);

  private final BackgroundTasks tasks;

  @Inject
  StatusPruner(
      Supervisor supervisor,
      Table<DeviceStatus> statuses,
      LatestDecisions decisions,
      ControlViews controls) {
    this(
        supervisor,
        statuses,
        devices -> {
          decisions.retain(devices);
          controls.retain(devices);
        },
        INTERVAL);
  }

  /** {@code kept} is told which devices are left after each round. */
  StatusPruner(
      Supervisor supervisor,
      Table<DeviceStatus> statuses,
      Consumer<Set<String>> kept,
      Duration interval) {
    tasks = supervisor.tasks(NAME, STALL_TIMEOUT);
    tasks.every(
        interval,
        () -> {
          prune(statuses);
          kept.accept(statuses.view().keySet());
        });
  }

  static void prune(Table<DeviceStatus> statuses) {
    Set<DeviceStatus> oldest =
        statuses
            .values()
            .filter(status -> !status.getStreaming())
            .sorted(Comparator.comparingLong(DeviceStatus::getLastFrameAtMicros).reversed())
            .skip(MAX_ENDED)
            .collect(Collectors.toSet());
    if (!oldest.isEmpty()) {
      statuses.removeIf(oldest::contains);
    }
  }

  @PreDestroy
  @Override
  public void close() {
    tasks.close();
  }
}
