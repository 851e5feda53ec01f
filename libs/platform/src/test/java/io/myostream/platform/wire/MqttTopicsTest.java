package io.myostream.platform.wire;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MqttTopicsTest {
  @ParameterizedTest
  @CsvSource({"left arm, left arm", "größe, größe", "a/+#%, a%2F%2B%23%25", "a\uFDD0, a%EF%B7%90"})
  void onlyWhatMqttReservesOrForbidsIsEscaped(String deviceId, String level) {
    assertThat(MqttTopics.level(deviceId)).isEqualTo(level);
    assertThat(MqttTopics.deviceId(level)).hasValue(deviceId);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%61rm", "a%2fb", "50%", "%FF"})
  void aDeviceHasOnlyOneTopicSoThatTheBrokersRulesHold(String level) {
    assertThat(MqttTopics.deviceId(level)).isEmpty();
  }
}
