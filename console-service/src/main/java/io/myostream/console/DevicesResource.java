package io.myostream.console;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Lists the devices that have sent frames. */
@Path("/api/v1/devices")
public final class DevicesResource {
  /** A faulty channel, counted from 1. */
  public record Fault(int channel, String cause) {}

  /**
   * A device's latest session, with the fields of the DeviceStatus record, and its latest decision.
   *
   * @param state null if it has had no decision
   * @param silentMs how long ago its status last had a frame, by this service's clock
   * @param currentSample the sample that it is sending now, reckoned from its status
   */
  public record Device(
      String deviceId,
      String sessionId,
      boolean streaming,
      int channels,
      double sampleRateHz,
      double measuredRateHz,
      long samples,
      long gaps,
      long repeatedSamples,
      String modelId,
      String problem,
      List<Fault> faults,
      String lastFrameAt,
      long silentMs,
      long currentSample,
      @Nullable GestureState state,
      @Nullable String gesture,
      boolean drift) {}

  private final Table<DeviceStatus> statuses;
  private final LatestDecisions decisions;

  DevicesResource(Table<DeviceStatus> statuses, LatestDecisions decisions) {
    this.statuses = statuses;
    this.decisions = decisions;
  }

  @GET
  @Operation(summary = "List devices with their latest status, which is up to a second old.")
  public List<Device> list(@RestQuery @Nullable String deviceId) {
    return statuses
        .catchUp()
        .values()
        .filter(status -> deviceId == null || status.getDeviceId().equals(deviceId))
        .map(this::show)
        .sorted(Comparator.comparing(Device::deviceId))
        .toList();
  }

  @GET
  @Path("{deviceId}")
  @Operation(summary = "One device.")
  public Device get(@RestPath String deviceId) {
    return show(
        statuses
            .find(deviceId)
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "the device '"
                            + deviceId
                            + "' has sent no frame; 'myostream devices' lists those that have")));
  }

  private Device show(DeviceStatus s) {
    long silentMs = Math.max(0, Micros.now() - s.getLastFrameAtMicros()) / 1000;
    Optional<Gesture> latest = decisions.of(s.getDeviceId());
    return new Device(
        s.getDeviceId(),
        s.getSessionId(),
        s.getStreaming(),
        s.getChannels(),
        s.getSampleRateHz(),
        s.getMeasuredRateHz(),
        s.getSamples(),
        s.getGaps(),
        s.getRepeatedSamples(),
        s.getModelId(),
        s.getProblem(),
        s.getFaults().stream()
            .map(fault -> new Fault(fault.getChannel(), fault.getCause()))
            .toList(),
        Micros.text(s.getLastFrameAtMicros()),
        silentMs,
        s.getNextSample()
            + (s.getStreaming() ? Math.round(s.getSampleRateHz() * (double) silentMs / 1000) : 0),
        latest.map(Gesture::getState).orElse(null),
        latest.map(Gesture::getGesture).orElse(null),
        latest.map(Gesture::getDrift).orElse(false));
  }
}
