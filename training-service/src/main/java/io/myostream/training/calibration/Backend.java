package io.myostream.training.calibration;

import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.job.JobRequest;
import io.myostream.training.registry.Warning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a calibration needs of the rest of the service: labels, jobs, deployments and pauses. */
interface Backend {
  /**
   * A label that is still waiting for its samples, or what is wrong with them; empty if nothing.
   */
  record LabelCheck(boolean pending, String problem, String code, List<Float> channelLevels) {
    static final LabelCheck PENDING = new LabelCheck(true, "", "", List.of());

    static LabelCheck poor(String code, String problem) {
      return new LabelCheck(false, problem, code, List.of());
    }
  }

  /** The model that serves a device, with the movements that it learned from repetitions. */
  record Serving(String modelId, List<String> gestures) {}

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
  List<Warning> warnings(String deviceId, String modelId, Map<String, String> settings);

  /** Gives a device the model and these control settings, and notes who wears it. */
  void deploy(String deviceId, String subject, String modelId, Map<String, String> settings);

  /** Empty if the device has no model. */
  Optional<Serving> serving(String deviceId);

  /** Refuses a plan whose job would be refused. */
  void requirePossible(String subject, Plan plan);

  /** Keeps a device paused for this long from now; for no time, ends this holder's pause. */
  void hold(String deviceId, String holder, Duration time);
}
