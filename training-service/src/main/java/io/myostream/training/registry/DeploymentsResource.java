package io.myostream.training.registry;

import io.myostream.platform.http.Problems;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Micros;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Shows and changes which model serves each device, and how. */
@Path("/api/v1/deployments")
public final class DeploymentsResource {

  /**
   * What a device has.
   *
   * @param control the settings that differ from the defaults
   * @param warnings about the change that was asked for; empty in a list
   */
  public record Deployed(
      String deviceId,
      String modelId,
      String deployedAt,
      String shadowModelId,
      String eventsModelId,
      List<String> previousModelIds,
      List<String> previousEventsModelIds,
      Map<String, String> control,
      List<Warning> warnings) {
    static Deployed of(Deployment d, List<Warning> warnings) {
      return new Deployed(
          d.getDeviceId(),
          d.getModelId(),
          Micros.text(d.getDeployedAtMicros()),
          d.getShadowModelId(),
          d.getEventsModelId(),
          d.getPreviousModelIds(),
          d.getPreviousEventsModelIds(),
          new TreeMap<>(d.getControl()),
          warnings);
    }
  }

  private final Deployments deployments;
  private final DeploymentChecks checks;

  DeploymentsResource(Deployments deployments, DeploymentChecks checks) {
    this.checks = checks;
    this.deployments = deployments;
  }

  @GET
  @Operation(summary = "List the devices that have a model.")
  public List<Deployed> list(@RestQuery @Nullable String deviceId) {
    return deployments.list().stream()
        .filter(one -> deviceId == null || one.getDeviceId().equals(deviceId))
        .map(one -> Deployed.of(one, List.of()))
        .toList();
  }

  @PUT
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "Change a device's model, its shadow, its events model or its control settings.",
      description = DryRun.DESCRIPTION)
  public Deployed deploy(
      @RestPath String deviceId, @RestQuery boolean dryRun, DeploymentChange body) {
    if (Problems.required(body, "the body").shadowModelId() == null
        && body.control() == null
        && body.eventsModelId() == null) {
      Problems.required(body.modelId(), "modelId");
    }
    List<Warning> warnings = new ArrayList<>();
    if (body.modelId() != null) {
      warnings.addAll(checks.of(deviceId, body.modelId()));
    } else if (body.shadowModelId() != null && !body.shadowModelId().isEmpty()) {
      warnings.addAll(checks.ofShadow(deviceId, body.shadowModelId()));
    }
    if (body.eventsModelId() != null && !body.eventsModelId().isEmpty()) {
      checks.of(deviceId, body.eventsModelId()).stream()
          .filter(one -> !warnings.contains(one))
          .toList()
          .forEach(warnings::add);
    }
    return Deployed.of(deployments.change(deviceId, body, dryRun), warnings);
  }

  @POST
  @Path("{deviceId}/rollback")
  @Operation(
      summary =
          "Bring back the model that served the device before; with events, its events model.",
      description = DryRun.DESCRIPTION)
  public Deployed rollBack(
      @RestPath String deviceId, @RestQuery boolean dryRun, @RestQuery boolean events) {
    Deployment seen = deployments.require(deviceId);
    if (events) {
      Deployment after = deployments.rollBackEvents(seen, dryRun);
      return Deployed.of(after, checks.of(deviceId, after.getEventsModelId()));
    }
    List<Warning> warnings = new ArrayList<>(checks.of(deviceId, Deployments.modelBefore(seen)));
    Deployment after = deployments.rollBack(seen, dryRun);
    warnings.addAll(Deployments.lostSettings(seen, after));
    return Deployed.of(after, warnings);
  }

  @DELETE
  @Path("{deviceId}")
  @Operation(summary = "Take a device's model away. It gets no more gestures.")
  public void remove(@RestPath String deviceId) {
    deployments.remove(deviceId);
  }
}
