package io.myostream.window;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The settings of window-service. */
@ConfigMapping(prefix = "myostream.window")
public interface WindowSettings {
  /** A session with no new samples for this long has ended, and is forgotten. */
  @WithDefault("60s")
  Duration sessionTimeout();

  /**
   * The most live sessions that one replica holds. They may also take no more than half its heap.
   */
  @WithDefault("20000")
  int maxSessions();
}
