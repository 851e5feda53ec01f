package io.myostream.console;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.simulator.Habits;
import io.myostream.recordings.simulator.Prompt;
import io.myostream.recordings.simulator.SimulatedArm;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** Simulated devices that do as they are told, for trying the system without hardware. */
@Path("/api/v1/simulators")
public final class SimulatorsResource {
  private static final int DEFAULT_CHANNELS = 8;

  /** Its channels; 8 unless given. */
  public record Kind(@Nullable Integer channels) {}

  /**
   * What to do from now on, and how to move the band first.
   *
   * @param gesture one to hold, two joined by +, a brief one to make once, or "everyday"
   * @param axes a target to follow, in place of a gesture; send it again as it moves
   * @param mirror whether to put the band on the other way round
   * @param reseat whether to take the band off and put it back
   * @param prompt a calibration's prompt to follow, as it came, in place of a gesture
   * @param habits what the wearer does badly from now on
   */
  public record Order(
      @Nullable String gesture,
      double rotateDegrees,
      boolean mirror,
      boolean reseat,
      @Nullable Map<String, Double> axes,
      @Nullable Prompt prompt,
      @Nullable Habits habits) {}

  /** A simulated device, what it is doing, and what it can do. */
  public record Simulator(
      String deviceId,
      String gesture,
      List<String> gestures,
      List<String> briefGestures,
      List<String> axes) {}

  private final Simulators simulators;

  SimulatorsResource(Simulators simulators) {
    this.simulators = simulators;
  }

  @GET
  @Operation(summary = "List the simulated devices of this replica.")
  public List<Simulator> list() {
    return simulators.gestures().entrySet().stream()
        .map(one -> show(one.getKey(), one.getValue()))
        .toList();
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(201)
  @Operation(summary = "Start a simulated device. It stops after 30 minutes without an order.")
  public Simulator start(Kind body) {
    int channels =
        requireNonNullElse(Problems.required(body, "the body").channels(), DEFAULT_CHANNELS);
    return show(simulators.start(channels), SimulatedArm.GESTURES.get(0));
  }

  @PUT
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Have a simulated device make a gesture, follow a target or a prompt, or move its band.")
  public Simulator order(@RestPath String deviceId, Order body) {
    Problems.required(body, "the body");
    return show(deviceId, simulators.order(deviceId, body));
  }

  @DELETE
  @Path("{deviceId}")
  @Operation(summary = "Stop a simulated device.")
  public void stop(@RestPath String deviceId) {
    simulators.stop(deviceId);
  }

  private static Simulator show(String deviceId, String gesture) {
    return new Simulator(
        deviceId, gesture, SimulatedArm.GESTURES, SimulatedArm.BRIEF_GESTURES, SimulatedArm.AXES);
  }
}
