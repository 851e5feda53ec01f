package io.myostream.training.device;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.myostream.platform.access.Caller;
import io.myostream.platform.http.Problems;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

/** Shows and changes what a device's frames cannot say about it. */
@Path("/api/v1/profiles")
public final class ProfilesResource {
  /** A device and its profile. */
  public record Described(String deviceId, @JsonUnwrapped Profile profile) {}

  private final Profiles profiles;

  ProfilesResource(Profiles profiles) {
    this.profiles = profiles;
  }

  @GET
  @Operation(summary = "List the devices that have a profile.")
  public List<Described> list() {
    return profiles.all().entrySet().stream()
        .map(one -> new Described(one.getKey(), one.getValue()))
        .toList();
  }

  @GET
  @Path("{deviceId}")
  @Operation(summary = "One device's profile. What is unknown is null.")
  public Described get(@RestPath String deviceId) {
    return new Described(deviceId, profiles.of(deviceId));
  }

  @PUT
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Replace a device's profile.")
  public Described replace(@RestPath String deviceId, Profile body) {
    return new Described(deviceId, profiles.replace(deviceId, Problems.required(body, "the body")));
  }

  @PATCH
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Change the given values of a device's profile; with ifUnset, only those that are"
              + " unknown.",
      description =
          "A gateway may do this for its own devices, but neither sets nor sees the wearer.")
  public Described change(
      RoutingContext request, @RestPath String deviceId, @RestQuery boolean ifUnset, Profile body) {
    return change(
        Caller.of(request).grant(), deviceId, ifUnset, Problems.required(body, "the body"));
  }

  Described change(Grant grant, String deviceId, boolean ifUnset, Profile values) {
    boolean operator = grant.role() == Role.OPERATOR;
    if (!grant.mayWrite(deviceId)) {
      throw new ForbiddenException("the token may not describe the device '" + deviceId + "'");
    }
    if (!operator && values.wearer() != null) {
      throw new ForbiddenException("only an operator may say who wears a device");
    }
    Profile now = ifUnset ? profiles.fillIn(deviceId, values) : profiles.change(deviceId, values);
    return new Described(
        deviceId, operator ? now : new Profile(null, now.ring(), now.envelope(), now.mainsHz()));
  }

  @DELETE
  @Path("{deviceId}")
  @Operation(summary = "Forget a device's profile.")
  public void remove(@RestPath String deviceId) {
    profiles.replace(deviceId, Profile.UNKNOWN);
  }
}
