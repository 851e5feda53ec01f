package io.myostream.devices.source;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialPortsTest {
  @ParameterizedTest
  @CsvSource({
    "0x2458, 0x0001, myo:COM3",
    "0x0403, 0x6015, cyton:COM3",
    "0x0403, 0x6001, serial:COM3"
  })
  void aDonglesUsbIdsTellWhatToType(int vendor, int product, String source) {
    assertThat(SerialPorts.describe("COM3", "USB", vendor, product).source()).isEqualTo(source);
  }
}
