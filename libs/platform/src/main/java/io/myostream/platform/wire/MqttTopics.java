package io.myostream.platform.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;

/** A device's id as one level of an MQTT topic, and back. */
public final class MqttTopics {
  private MqttTopics() {}

  /**
   * Percent-encodes what MQTT gives a meaning, and what a broker may answer by closing the
   * connection: control characters and Unicode's noncharacters.
   */
  public static String level(String deviceId) {
    StringBuilder level = new StringBuilder();
    deviceId
        .codePoints()
        .forEach(
            c -> {
              if (needsEscape(c)) {
                level.append(URLEncoder.encode(Character.toString(c), UTF_8));
              } else {
                level.appendCodePoint(c);
              }
            });
    return level.toString();
  }

  private static boolean needsEscape(int c) {
    return "%/+#".indexOf(c) >= 0
        || Character.isISOControl(c)
        || (c >= 0xFDD0 && c <= 0xFDEF)
        || (c & 0xFFFE) == 0xFFFE;
  }

  /** The id for which {@link #level} gives exactly this, if there is one. */
  public static Optional<String> deviceId(String level) {
    try {
      return Optional.of(URLDecoder.decode(level, UTF_8)).filter(id -> level(id).equals(level));
    } catch (IllegalArgumentException brokenEscape) {
      return Optional.empty();
    }
  }
}
