package io.myostream.ingest;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The settings of ingest-service. */
@ConfigMapping(prefix = "myostream.ingest")
public interface IngestSettings {
  /** The bytes of frames that may wait for Kafka. Beyond this, frames get a 503 at once. */
  @WithDefault("16777216")
  int queueBytes();

  /** A frame that Kafka has not stored within this time gets a 503. */
  @WithDefault("3s")
  Duration patience();

  /** The most WebSockets that one replica serves. */
  @WithDefault("10000")
  int maxSockets();
}
