package io.myostream.training;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The settings of training-service. */
@ConfigMapping(prefix = "myostream.training")
public interface TrainingSettings {
  /** Jobs or trials that one replica runs at a time. Each takes a core. */
  @WithDefault("1")
  int workers();

  /** The ended jobs, and the verdicts, that are kept of each subject; 0 keeps all. */
  @WithDefault("1000")
  int keptJobs();

  /** The ended searches of each subject that keep their trials; 0 keeps all. */
  @WithDefault("100")
  int keptSearches();

  /** The most of the frames topic, in MiB, that is read to find the samples of a label. */
  @WithDefault("2048")
  int labelSearchMib();

  /** How long the trial run of an uploaded model may take. */
  @WithDefault("60s")
  Duration uploadTimeout();

  /** The memory, in MiB, that the trial run of an uploaded model may take. */
  @WithDefault("768")
  int uploadMemoryMib();
}
