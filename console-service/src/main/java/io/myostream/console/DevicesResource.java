package io.myostream.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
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
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Lists the devices that have sent frames. */
@Path("/api/v1/devices")
public final class DevicesResource {
  /**
   * A status is up to a second old, so a device is silent only if it shows no frame for this long.
   */
  private static final long SILENT_MS = 2500;

  /** A faulty channel, counted from 1. */
  public record Fault(int channel, String cause) {}

  /**
   * A device's latest session, with the fields of the DeviceStatus record, and its latest decision.
   *
   * @param problem why it gets no gestures, or only rest; empty if nothing is known to be wrong
   * @param state null if it has had no decision, and LOST while it is silent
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
      boolean drift,
      @JsonUnwrapped ControlView control) {}

  private final Table<DeviceStatus> statuses;
  private final LatestDecisions decisions;

  private final ControlViews controls;

  DevicesResource(Table<DeviceStatus> statuses, LatestDecisions decisions, ControlViews controls) {
    this.controls = controls;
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
                () -> new NotFoundException("the device '" + deviceId + "' has sent no frame")));
  }

  private Device show(DeviceStatus status) {
    long now = Micros.now();
    return describe(
        status,
        decisions.of(status.getDeviceId()),
        now,
        decided -> controls.of(status, decided, now));
  }

  static Device describe(
      DeviceStatus s,
      Optional<Gesture> latest,
      long nowMicros,
      Function<Boolean, ControlView> control) {
    long silentMs = Math.max(0, nowMicros - s.getLastFrameAtMicros()) / 1000;
    // A service that is down reports no LOST, and the last movement would show for ever.
    boolean silent = silentMs >= SILENT_MS;
    GestureState state =
        latest.map(gesture -> silent ? GestureState.LOST : gesture.getState()).orElse(null);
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
        problemOf(s.getProblem(), state, silentMs),
        s.getFaults().stream()
            .map(fault -> new Fault(fault.getChannel(), fault.getCause()))
            .toList(),
        Micros.text(s.getLastFrameAtMicros()),
        silentMs,
        s.getNextSample()
            + (s.getStreaming() ? Math.round(s.getSampleRateHz() * (double) silentMs / 1000) : 0),
        state,
        latest.map(gesture -> silent ? "rest" : gesture.getGesture()).orElse(null),
        latest.map(Gesture::getDrift).orElse(false),
        control.apply(!silent && state != GestureState.LOST));
  }

  private static String problemOf(String reported, @Nullable GestureState state, long silentMs) {
    if (silentMs >= SILENT_MS && (state == GestureState.LOST || !reported.isEmpty())) {
      // A status changes only with a frame, so what it reports may have been mended since.
      return "no frame has come through for "
          + silentMs / 1000
          + " s; "
          + (reported.isEmpty() ? "check its gateway" : "at the last one: " + reported);
    }
    if (!reported.isEmpty()) {
      return reported;
    }
    if (state == GestureState.LOST) {
      return "its signal has paused, or its windows are not getting through";
    }
    return state == GestureState.STALE
        ? "its signal is too old by the time that it is decided"
        : "";
  }
}
