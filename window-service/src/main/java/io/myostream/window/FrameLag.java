package io.myostream.window;

import org.apache.kafka.streams.KafkaStreams;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.metrics.Meters;
import jakarta.inject.Singleton;
import io.quarkus.runtime.Startup;
import io.myostream.schemas.Topic;

/** Reports how many frames wait for this replica. */
@Startup
@Singleton
final class FrameLag {
  FrameLag(KafkaStreams streams, MeterRegistry metrics) {
    Meters.lag(metrics, Topic.FRAMES, streams::metrics);
  }
}
