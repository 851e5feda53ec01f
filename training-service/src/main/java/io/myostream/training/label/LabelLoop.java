package io.myostream.training.label;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.DeviceStatus;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.TrainingSettings;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** Runs a {@link LabelCopier} on a supervised thread. */
@Startup
@Singleton
final class LabelLoop {
  private static final Duration TICK = Duration.ofMillis(200);

  /** A round may archive many labels, and wait for Kafka at each. */
  private static final Duration STALL_TIMEOUT = Duration.ofMinutes(10);

  private final Loop loop;

  LabelLoop(
      Cluster cluster,
      WireFormat wire,
      Labels labels,
      LabelArchiver archiver,
      Table<DeviceStatus> devices,
      OwnedPartitions owned,
      TrainingSettings settings,
      Supervisor supervisor) {
    long maxBytes = (long) settings.labelSearchMib() << 20;
    loop =
        supervisor.loop(
            LabelCopier.LOOP,
            STALL_TIMEOUT,
            () -> {
              KafkaFrameLog frames = new KafkaFrameLog(cluster, wire);
              return new Round(
                  frames,
                  new LabelCopier(labels, archiver, frames, devices, owned, supervisor, maxBytes));
            });
  }

  private record Round(KafkaFrameLog frames, LabelCopier copier) implements Loop.Step {
    @Override
    public void run() {
      if (!copier.round(Instant.now())) {
        LockSupport.parkNanos(TICK.toNanos());
      }
    }

    @Override
    public void close() {
      frames.close();
    }
  }

  @PreDestroy
  void close() {
    loop.close();
  }
}
