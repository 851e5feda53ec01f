package io.myostream.training.maintenance;

import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.Job;
import io.myostream.schemas.WearerHistory;
import io.myostream.training.job.HistoryRetention;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Deletes old history, and repairs the tables that are written by compare-and-set. */
@Startup
@Singleton
final class TableMaintenance {
  private static final Duration RETENTION_INTERVAL = Duration.ofMinutes(10);
  private static final Duration REPAIR_INTERVAL = Duration.ofSeconds(1);

  private final BackgroundTasks retention;
  private final BackgroundTasks repair;

  TableMaintenance(
      HistoryRetention history,
      Table<Deployment> deployments,
      Table<Job> jobs,
      Table<ArchiveEntry> recordings,
      Table<Calibration> calibrations,
      Table<DeviceProfile> profiles,
      Table<DeviceOverride> overrides,
      Table<WearerHistory> histories,
      Supervisor supervisor) {
    retention = supervisor.tasks("history-retention", RETENTION_INTERVAL);
    retention.every(RETENTION_INTERVAL, history::apply);
    repair = supervisor.tasks("table-repair");
    for (Table<?> table :
        List.of(deployments, jobs, recordings, calibrations, profiles, overrides, histories)) {
      repair.every(REPAIR_INTERVAL, table::repair);
    }
  }

  @PreDestroy
  void close() {
    retention.close();
    repair.close();
  }
}
