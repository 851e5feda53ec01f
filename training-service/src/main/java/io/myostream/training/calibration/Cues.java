package io.myostream.training.calibration;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.CalibrationCue;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.Samples;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/**
 * Works out which of a device's samples belong to a prompt.
 *
 * <p>Say a prompt of 3 s is handed out at 10.0 s and reaches the screen at 10.2 s. The client
 * reports it as shown at 13.2 s. The 0.2 s by which that report is late also delayed the wearer, so
 * with a reaction time of 0.6 s the label runs from 10.8 s to 13.2 s. The prompt stays on the
 * screen until the report has been answered, so it covers the whole label. The label never moves by
 * more than the client waited for the prompt: any further delay came afterwards.
 */
@Singleton
final class Cues {
  /** A status is up to a second old, so a device is live if it shows a frame within this time. */
  private static final double LIVE_SECONDS = 2.5;

  /** The longest that a client is taken to have waited for a prompt, if it does not say. */
  private static final double DEFAULT_WAIT_SECONDS = 0.5;

  private final Table<DeviceStatus> statuses;

  Cues(Table<DeviceStatus> statuses) {
    this.statuses = statuses;
  }

  /** Where a device's signal is now. Refuses, with 409, a device that is not sending. */
  CalibrationCue cue(String deviceId, CalibrationStep step, long nowMicros) {
    DeviceStatus status = requireLive(deviceId, nowMicros);
    return new CalibrationCue(
        step.getNumber(),
        status.getSessionId(),
        status.getNextSample()
            + Math.round(status.getSampleRateHz() * silentSeconds(status, nowMicros)),
        status.getSampleRateHz(),
        nowMicros);
  }

  DeviceStatus requireLive(String deviceId, long nowMicros) {
    DeviceStatus status =
        statuses
            .find(deviceId)
            .orElseThrow(() -> notSending("the device '" + deviceId + "' has sent no frame"));
    if (!status.getStreaming() || silentSeconds(status, nowMicros) >= LIVE_SECONDS) {
      throw notSending("the device '" + deviceId + "' has stopped sending");
    }
    return status;
  }

  /**
   * The samples of a prompt that is reported as shown now. Refuses a report that comes too soon.
   */
  static Samples samples(
      String deviceId,
      CalibrationCue cue,
      double seconds,
      double trimSeconds,
      long nowMicros,
      @Nullable Double waitedSeconds) {
    double late = (double) (nowMicros - cue.getAtMicros()) / 1e6 - seconds;
    // The reaction time is the allowance for the clocks of two replicas.
    if (late < -trimSeconds) {
      throw new Refusal(
          Refusal.Reason.BAD_FIELD,
          "the prompt " + cue.getStepNumber() + " must be shown for " + seconds + " s");
    }
    double shift =
        Math.max(0, Math.min(late, waitedSeconds == null ? DEFAULT_WAIT_SECONDS : waitedSeconds));
    return new Samples(
        deviceId,
        cue.getSessionId(),
        cue.getSample() + Math.round((shift + trimSeconds) * cue.getSampleRateHz()),
        cue.getSample() + Math.round((shift + seconds) * cue.getSampleRateHz()));
  }

  private static double silentSeconds(DeviceStatus status, long nowMicros) {
    return (double) Math.max(0, nowMicros - status.getLastFrameAtMicros()) / 1e6;
  }

  private static ClientErrorException notSending(String cause) {
    return new ClientErrorException(cause + "; check its gateway", Response.Status.CONFLICT);
  }
}
