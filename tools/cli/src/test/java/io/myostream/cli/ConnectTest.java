package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ConnectTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "connect serial:COM3 | --device arm",
        "connect COM3 --device arm | serial:COM3, cyton:COM3 or myo:COM3",
        "connect myo:COM3 --device arm --baud 9600 | --baud is for the source serial:PORT",
        "connect myo:COM3 --device arm --myo-address mine | c8:2f",
        "connect stdin --device arm --rate 0 | --rate must be 1 to 50000",
        "connect stdin --device arm --signal smooth | raw or envelope",
        "connect stdin --device arm --trust server.pem | https://",
        "emulate | serial:/tmp/sensor",
        "emulate myo:dongle --channels 9 | up to 8 channels",
        "emulate udp:9 --garble 5 | shares from 0 to 1",
        "emulate udp:9 --gesture wave | no gesture 'wave'"
      })
  void aMistakeGetsOneSentenceBeforeAnythingIsOpened(String words, String advice) {
    Session session = Session.of(words);

    assertThat(session.exitCode()).isEqualTo(1);
    assertThat(session.err().lines()).singleElement().asString().contains(advice);
  }

  @Test
  void withNoSourceItSaysWhatToType() {
    assertThat(Session.of("connect").out())
        .contains("myostream connect SOURCE --device arm", "serial:PORT", "trigno:HOST");
  }
}
