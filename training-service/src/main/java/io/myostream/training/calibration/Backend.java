package io.myostream.training.calibration;

import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.job.JobRequest;
import io.myostream.training.registry.Warning;
import java.util.List;
import java.util.Map;

/** What a calibration needs of the rest of the service: labels, jobs and deployments. */
interface Backend {
  /**
   * A label that is still waiting for its samples, or what is wrong with them; empty if nothing.
   */
  record LabelCheck(boolean pending, String problem) {}

  /** Samples of one session, from {@code start} up to but not including {@code end}. */
  record Samples(String deviceId, String sessionId, long start, long end) {}

  /** Stores a label under this id, in place of any that has it. */
  void label(String labelId, String subject, String gesture, Samples samples);

  /** Takes a label's samples out of the archive, if it is still there. */
  void withdraw(String labelId);

  /** A subject's labels by their ids. */
  Map<String, LabelCheck> labelsOf(String subject);

  /** Queues a job, and returns its id. */
  String submit(JobRequest request);

  Training training(String jobId);

  /** Cancels a job, unless it has ended. */
  void cancel(String jobId);

  /** What is doubtful about giving a device this model now. */
  List<Warning> warnings(String deviceId, String modelId);

  void deploy(String deviceId, String modelId);
}
