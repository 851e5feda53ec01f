package io.myostream.console;

import io.myostream.schemas.ControlStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A device's gate and self-fitting, as the API shows them.
 *
 * @param gate AWAKE, ASLEEP or PAUSED; null if it is not paused and its session has had no decision
 * @param pausedBy an operator, robots and calibrations
 * @param fit null if its session has had no decision
 */
public record ControlView(@Nullable String gate, List<String> pausedBy, @Nullable Fit fit) {

  private static final String PAUSED = "PAUSED";

  /**
   * How the band sits.
   *
   * @param state OFF, UNSUPPORTED, SETTLING, SEARCHING or SETTLED
   * @param turnDegrees from where the model was trained
   */
  public record Fit(String state, float turnDegrees, boolean mirrored) {}

  /**
   * While a device is decided on, its gate is the one that inference-service reports, so PAUSED
   * means that the pause has taken effect. Otherwise it is the one that its next window will meet.
   *
   * @param sleeps whether its deployment names a wake gesture
   */
  static ControlView of(
      @Nullable ControlStatus status, List<String> pausedBy, boolean decided, boolean sleeps) {
    Fit fit =
        status == null
            ? null
            : new Fit(status.getFit(), status.getTurnDegrees(), status.getMirrored());
    if (status != null && decided) {
      return new ControlView(status.getGate(), pausedBy, fit);
    }
    if (!pausedBy.isEmpty()) {
      return new ControlView(PAUSED, pausedBy, fit);
    }
    return new ControlView(status == null ? null : sleeps ? "ASLEEP" : "AWAKE", pausedBy, fit);
  }
}
