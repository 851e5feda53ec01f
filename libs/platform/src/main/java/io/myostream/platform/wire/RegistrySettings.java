package io.myostream.platform.wire;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** A Confluent schema registry, for clients that use its framing. */
@ConfigMapping(prefix = "myostream.registry")
public interface RegistrySettings {
  /** Its address. With one, frames in Confluent's framing are read too. */
  Optional<String> url();

  /** The user and password for it, with a colon between. */
  Optional<String> userInfo();

  /** True writes both gesture topics in Confluent's framing. */
  @WithDefault("false")
  boolean frameGestures();
}
