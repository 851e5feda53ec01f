package io.myostream.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Topic;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Turns the records of the gestures, events and motion topics into messages of one stream. */
@Singleton
final class Outputs {
  static final List<Topic> TOPICS = List.of(Topic.GESTURES, Topic.EVENTS, Topic.MOTION);

  /** A gesture, an event or a motion, as its {@code type} says. */
  public record Typed(String type, @JsonUnwrapped Object output) {}

  private final WireFormat wire;
  private final AgeLimits limits;
  private final String events;
  private final String motion;

  Outputs(Cluster cluster, WireFormat wire, AgeLimits limits) {
    this.wire = wire;
    this.limits = limits;
    events = cluster.name(Topic.EVENTS);
    motion = cluster.name(Topic.MOTION);
  }

  /** Decodes now, and judges the age when asked. An event that has expired then gives nothing. */
  Supplier<Optional<Typed>> any(ConsumerRecord<String, byte[]> record) {
    if (record.topic().equals(events)) {
      return typed("event", event(record));
    }
    return record.topic().equals(motion)
        ? typed("motion", motion(record))
        : typed("gesture", gesture(record));
  }

  private static <T> Supplier<Optional<Typed>> typed(String type, Supplier<Optional<T>> message) {
    return () -> message.get().map(output -> new Typed(type, output));
  }

  Supplier<Optional<AgeLimits.Outgoing>> gesture(ConsumerRecord<String, byte[]> record) {
    Gesture gesture = wire.gesture(record.value());
    return () -> Optional.of(limits.apply(gesture, Micros.now()));
  }

  Supplier<Optional<AgeLimits.OutgoingEvent>> event(ConsumerRecord<String, byte[]> record) {
    GestureEvent event = wire.event(record.value());
    return () -> limits.apply(event, Micros.now());
  }

  Supplier<Optional<AgeLimits.OutgoingMotion>> motion(ConsumerRecord<String, byte[]> record) {
    Motion axes = wire.motion(record.value());
    return () -> Optional.of(limits.apply(axes, Micros.now()));
  }
}
