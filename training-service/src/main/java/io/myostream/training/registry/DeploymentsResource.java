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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** Shows and changes which model serves each device, and how. */
@Path("/api/v1/deployments")
public final class DeploymentsResource {
  /**
   * What is to change. Whatever is left out stays.
   *
   * @param shadowModelId a model to run beside it; empty for none
   * @param control settings by name; null restores a default
   */
  public record Change(
      @Nullable String modelId,
      @Nullable String shadowModelId,
      @Nullable Map<String, @Nullable String> control) {}

  /** What a device has. {@code control} holds the settings that differ from the defaults. */
  public record Deployed(
      String deviceId,
      String modelId,
      String deployedAt,
      String shadowModelId,
      List<String> previousModelIds,
      Map<String, String> control) {
    static Deployed of(Deployment d) {
      return new Deployed(
          d.getDeviceId(),
          d.getModelId(),
          Micros.text(d.getDeployedAtMicros()),
          d.getShadowModelId(),
          d.getPreviousModelIds(),
          new TreeMap<>(d.getControl()));
    }
  }

  private final Deployments deployments;

  DeploymentsResource(Deployments deployments) {
    this.deployments = deployments;
  }

  @GET
  @Operation(summary = "List the devices that have a model.")
  public List<Deployed> list() {
    return deployments.list().stream().map(Deployed::of).toList();
  }

  @PUT
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Change a device's model, its shadow or its control settings.")
  public Deployed deploy(@RestPath String deviceId, Change body) {
    if (Problems.required(body, "the body").shadowModelId() == null && body.control() == null) {
      Problems.required(body.modelId(), "modelId");
    }
    return Deployed.of(
        deployments.change(
            deviceId,
            body.modelId(),
            body.shadowModelId(),
            body.control() == null ? Map.of() : body.control()));
  }

  @POST
  @Path("{deviceId}/rollback")
  @Operation(summary = "Bring back the model that served the device before.")
  public Deployed rollBack(@RestPath String deviceId) {
    return Deployed.of(deployments.rollBack(deviceId));
  }

  @DELETE
  @Path("{deviceId}")
  @Operation(summary = "Take a device's model away. It gets no more gestures.")
  public void remove(@RestPath String deviceId) {
    deployments.remove(deviceId);
  }
}
