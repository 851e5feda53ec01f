package io.myostream.console;

import io.myostream.schemas.Topic;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestStreamElementType;

/** Streams gestures, events and motions as server-sent events. */
@Path("/api/v1")
@Blocking
@Produces(MediaType.SERVER_SENT_EVENTS)
public final class OutputsResource {
  private static final String FROM_NOW =
      " of the named devices, or of all, from the moment that the headers arrive.";

  private final OutputFeeds feeds;
  private final Outputs outputs;

  OutputsResource(OutputFeeds feeds, Outputs outputs) {
    this.feeds = feeds;
    this.outputs = outputs;
  }

  @GET
  @Path("gestures")
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(summary = "Follow the gestures" + FROM_NOW)
  public Multi<AgeLimits.Outgoing> gestures(
      RoutingContext request, @RestQuery("device") Set<String> devices) {
    return feeds.follow(request, devices, List.of(Topic.GESTURES), outputs::gesture);
  }

  @GET
  @Path("events")
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(summary = "Follow the brief gestures" + FROM_NOW)
  public Multi<AgeLimits.OutgoingEvent> events(
      RoutingContext request, @RestQuery("device") Set<String> devices) {
    return feeds.follow(request, devices, List.of(Topic.EVENTS), outputs::event);
  }

  @GET
  @Path("motion")
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(summary = "Follow the continuous axes" + FROM_NOW)
  public Multi<AgeLimits.OutgoingMotion> motion(
      RoutingContext request, @RestQuery("device") Set<String> devices) {
    return feeds.follow(request, devices, List.of(Topic.MOTION), outputs::motion);
  }

  @GET
  @Path("outputs")
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "Follow the gestures, events and axes" + FROM_NOW,
      description = "Each has the fields of its own feed, and a type: gesture, event or motion.")
  public Multi<Outputs.Typed> all(
      RoutingContext request, @RestQuery("device") Set<String> devices) {
    return feeds.follow(request, devices, Outputs.TOPICS, outputs::any);
  }
}
