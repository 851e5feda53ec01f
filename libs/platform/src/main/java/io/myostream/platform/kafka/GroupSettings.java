package io.myostream.platform.kafka;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** How the replicas of a service notice that one of them has died. */
@ConfigMapping(prefix = "myostream.groups")
public interface GroupSettings {
  /**
   * A replica that is silent for this long loses its devices. It is raised to the least that the
   * brokers allow.
   */
  @WithDefault("1500ms")
  Duration sessionTimeout();
}
