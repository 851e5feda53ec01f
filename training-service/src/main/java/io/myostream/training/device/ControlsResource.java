package io.myostream.training.device;

import io.myostream.platform.access.Caller;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.access.Grant;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;

/** Pauses and resumes a device, and resets its self-fitting. */
@Path("/api/v1/controls/{deviceId}")
public final class ControlsResource {
  /**
   * Whether a device is paused now.
   *
   * @param pausedBy an operator, robots and calibrations; a calibration's pause ends by itself
   */
  public record Paused(String deviceId, boolean paused, List<String> pausedBy) {}

  private final Pauses pauses;
  private final List<Table<?>> known;

  ControlsResource(
      Pauses pauses,
      Table<DeviceStatus> statuses,
      Table<Deployment> deployments,
      Table<DeviceProfile> profiles,
      Table<DeviceOverride> overrides) {
    this.pauses = pauses;
    known = List.of(deployments, statuses, profiles, overrides);
  }

  @POST
  @Path("pause")
  @Operation(
      summary = "Pause a device: it gives rest, no events and still axes until it is resumed.")
  public Paused pause(RoutingContext request, @RestPath String deviceId) {
    return setPaused(Caller.of(request).grant(), deviceId, true);
  }

  @POST
  @Path("resume")
  @Operation(
      summary = "Resume a device. One with a wake gesture is then asleep.",
      description =
          "A robot ends only its own pause, and a calibration's pause ends with the calibration.")
  public Paused resume(RoutingContext request, @RestPath String deviceId) {
    return setPaused(Caller.of(request).grant(), deviceId, false);
  }

  Paused setPaused(Grant by, String deviceId, boolean paused) {
    if (!by.mayPause(deviceId)) {
      throw new ForbiddenException(
          "the token may not pause or resume the device '" + deviceId + "'");
    }
    requireKnown(deviceId);
    if (paused) {
      pauses.pause(deviceId, by);
    } else {
      pauses.resume(deviceId, by);
    }
    return show(deviceId);
  }

  @POST
  @Path("reset-fit")
  @Operation(summary = "Make a device's self-fitting start again from the trained model.")
  public Paused resetFit(@RestPath String deviceId) {
    requireKnown(deviceId);
    pauses.resetFit(deviceId);
    return show(deviceId);
  }

  /** Whoever mistypes a name must not believe that their device is paused. */
  private void requireKnown(String deviceId) {
    if (known.stream().allMatch(table -> table.find(deviceId).isEmpty())) {
      throw new NotFoundException("no device is named '" + deviceId + "', so nothing has changed");
    }
  }

  private Paused show(String deviceId) {
    List<String> holders = pauses.holders(deviceId);
    return new Paused(deviceId, !holders.isEmpty(), holders);
  }
}
