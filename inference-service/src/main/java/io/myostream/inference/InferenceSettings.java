package io.myostream.inference;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The settings of inference-service. */
@ConfigMapping(prefix = "myostream.inference")
public interface InferenceSettings {

  /** A model that no window has needed for this long is unloaded. A replaced one goes sooner. */
  @WithDefault("5m")
  Duration modelIdleTime();

  /**
   * The most that one replica's loaded models may weigh: each its file's size, plus 256 kB for its
   * session.
   */
  @WithDefault("268435456")
  long modelBytes();
}
