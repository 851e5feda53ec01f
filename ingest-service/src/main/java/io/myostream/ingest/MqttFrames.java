package io.myostream.ingest;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.MqttLink;
import io.myostream.platform.wire.MqttSettings;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** Takes frames from an MQTT broker, if one is set. */
@Startup
@Singleton
final class MqttFrames {
  private final @Nullable MqttLink link;

  MqttFrames(
      MqttSettings settings,
      FrameParser parser,
      FrameWriter writer,
      Supervisor supervisor,
      MeterRegistry metrics) {
    MarkerAttempts attempts = new MarkerAttempts();
    link =
        settings.url().isEmpty()
            ? null
            : new MqttLink(
                settings,
                new MqttLink.Purpose("frames", true, writer.stallTimeout()),
                supervisor,
                metrics,
                connection ->
                    new MqttSubscriber(
                        connection,
                        attempts,
                        settings,
                        parser,
                        writer,
                        supervisor,
                        InstantSource.system()));
  }

  @PreDestroy
  void close() {
    if (link != null) {
      link.close();
    }
  }
}
