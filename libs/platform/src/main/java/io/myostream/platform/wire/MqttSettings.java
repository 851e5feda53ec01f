package io.myostream.platform.wire;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** An MQTT broker that gateways publish frames to, and that robots get gestures from. */
@ConfigMapping(prefix = "myostream.mqtt")
public interface MqttSettings {
  /** Its address, such as mqtt://host:1883 or mqtts://host:8883. Without one, MQTT is off. */
  Optional<String> url();

  /** The user to connect as. */
  Optional<String> username();

  /** That user's password. */
  Optional<String> password();

  /** The first level of every topic. */
  @WithDefault("emg")
  String prefix();

  /** Tells replicas apart. Keep it across restarts, and the broker keeps frames meanwhile. */
  @WithDefault("${HOSTNAME:local}")
  String replica();
}
