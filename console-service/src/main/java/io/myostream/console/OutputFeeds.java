package io.myostream.console;

import io.myostream.platform.access.Caller;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.TopicTailer;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestStreamElementType;

/** Streams gestures as server-sent events. */
@Path("/api/v1/gestures")
public final class GesturesResource {
  /** Each reader has a consumer and a thread of its own. */
  private static final int MAX_READERS = 32;

  /** A reader that falls this far behind is disconnected. */
  private static final int MAX_BACKLOG = 4096;

  /** Lets a reader whose own clock is wrong tell a gesture's age. */
  private static final String CLOCK_HEADER = "Myostream-Server-Micros";

  private final WireFormat wire;
  private final AgeLimits limits;
  private final Cluster cluster;
  private final Set<TopicTailer> readers = ConcurrentHashMap.newKeySet();

  GesturesResource(Cluster cluster, WireFormat wire, AgeLimits limits) {
    this.wire = wire;
    this.limits = limits;
    this.cluster = cluster;
  }

  @GET
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Follow the gestures of the named devices, or of all, from the moment that the headers"
              + " arrive.")
  public Multi<AgeLimits.Outgoing> follow(
      RoutingContext request, @RestQuery("device") Set<String> devices) {
    Caller caller = Caller.of(request);
    if (readers.size() >= MAX_READERS) {
      throw new ServiceUnavailableException(
          "the feed already has " + MAX_READERS + " readers; read the gestures topic instead");
    }
    Map<TopicPartition, Long> now = cluster.endOffsets(Topic.GESTURES);
    request.response().putHeader(CLOCK_HEADER, String.valueOf(Micros.now()));
    return Multi.createFrom()
        .<Gesture>emitter(
            events -> {
              TopicTailer tailer =
                  new TopicTailer(
                      cluster,
                      now,
                      record -> {
                        if (devices.isEmpty() || devices.contains(record.key())) {
                          if (caller.stillValid().getAsBoolean()) {
                            events.emit(wire.gesture(record.value()));
                          } else {
                            events.complete();
                          }
                        }
                      });
              readers.add(tailer);
              events.onTermination(
                  () -> {
                    readers.remove(tailer);
                    tailer.close();
                  });
            },
            MAX_BACKLOG)
        .map(gesture -> limits.apply(gesture, Micros.now()));
  }

  @PreDestroy
  void close() {
    readers.forEach(TopicTailer::close);
  }
}
