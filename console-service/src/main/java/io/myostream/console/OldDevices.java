package io.myostream.console;

import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.DeviceStatus;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;

/** Drops the status of devices that have long ended, so that short-lived ones do not pile up. */
@Startup
@Singleton
final class OldDevices {
  private static final Duration TICK = Duration.ofSeconds(10);
  private static final int MAX_ENDED = 2000;

  private final BackgroundTasks tasks;

  OldDevices(Table<DeviceStatus> statuses, LatestDecisions decisions, Supervisor supervisor) {
    tasks = supervisor.tasks("old-devices");
    tasks.every(
        TICK,
        () -> {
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
          decisions.retain(statuses.view().keySet());
        });
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
