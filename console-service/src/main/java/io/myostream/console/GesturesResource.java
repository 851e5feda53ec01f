package io.myostream.console;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Follower;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import jakarta.annotation.PreDestroy;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

  /** The fields of the Gesture record. */
  public record Event(
      String deviceId,
      String sessionId,
      long endSample,
      String modelId,
      String topGesture,
      float confidence,
      Map<String, Float> probabilities,
      String gesture,
      float intensity,
      GestureState state,
      long capturedAtMicros,
      long receivedAtMicros,
      long decidedAtMicros,
      long delayMicros,
      int gestureIndex,
      boolean drift) {
    static Event of(Gesture g) {
      return new Event(
          g.getDeviceId(),
          g.getSessionId(),
          g.getEndSample(),
          g.getModelId(),
          g.getTopGesture(),
          g.getConfidence(),
          new TreeMap<>(g.getProbabilities()),
          g.getGesture(),
          g.getIntensity(),
          g.getState(),
          g.getCapturedAtMicros(),
          g.getReceivedAtMicros(),
          g.getDecidedAtMicros(),
          g.getDelayMicros(),
          g.getGestureIndex(),
          g.getDrift());
    }
  }

  private final Cluster cluster;
  private final Set<Follower> readers = ConcurrentHashMap.newKeySet();

  GesturesResource(Cluster cluster) {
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
  public Multi<Event> follow(@RestQuery("device") Set<String> devices) {
    if (readers.size() >= MAX_READERS) {
      throw new ServiceUnavailableException(
          "the feed already has " + MAX_READERS + " readers; read the gestures topic instead");
    }
    Map<TopicPartition, Long> now = cluster.endOffsets(Topic.GESTURES);
    return Multi.createFrom()
        .emitter(
            events -> {
              Follower follower =
                  new Follower(
                      cluster,
                      now,
                      record -> {
                        if (devices.isEmpty() || devices.contains(record.key())) {
                          events.emit(Event.of(Codec.GESTURE.decode(record.value())));
                        }
                      });
              readers.add(follower);
              events.onTermination(
                  () -> {
                    readers.remove(follower);
                    follower.close();
                  });
            },
            MAX_BACKLOG);
  }

  @PreDestroy
  void close() {
    readers.forEach(Follower::close);
  }
}
