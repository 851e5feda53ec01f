package io.myostream.platform.wire;

import java.util.Optional;

/** Settings for tests, with the defaults but for an address. */
public final class TestSettings {
  private record Mqtt(
      Optional<String> url,
      Optional<String> username,
      Optional<String> password,
      String prefix,
      String replica)
      implements MqttSettings {}

  record Registry(Optional<String> url, Optional<String> userInfo, boolean frameGestures)
      implements RegistrySettings {}

  /** For a registry in memory, so the address is never called. */
  public static final RegistrySettings REGISTRY =
      new Registry(Optional.of("http://registry.invalid/"), Optional.empty(), false);

  private TestSettings() {}

  public static MqttSettings mqtt(String url) {
    return mqtt(url, Optional.empty());
  }

  static MqttSettings mqtt(String url, Optional<String> password) {
    return new Mqtt(Optional.of(url), Optional.empty(), password, "emg", "one");
  }
}
