package io.myostream.window;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.metrics.Meters;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import org.apache.kafka.streams.KafkaStreams;

/** Reports how many frames wait for this replica. */
@Startup
@Singleton
final class FrameLag {
  FrameLag(KafkaStreams streams, MeterRegistry metrics) {
    Meters.lag(metrics, Topic.FRAMES, streams::metrics);
  }
}
