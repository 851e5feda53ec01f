package io.myostream.devices.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.devices.emulator.PseudoTerminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no pseudo-terminals")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SerialLinkTest {
  @TempDir Path folder;

  private static String read(Link link, int length) throws IOException {
    StringBuilder text = new StringBuilder();
    byte[] buffer = new byte[64];
    while (text.length() < length) {
      text.append(new String(buffer, 0, link.read(buffer), ISO_8859_1));
    }
    return text.toString();
  }

  @Test
  void everyByteCrossesUnchangedInBothDirections() throws IOException {
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) i;
    }
    try (PseudoTerminal device = PseudoTerminal.at(folder.resolve("port"))) {
      assertThat(device.hasHost()).isFalse();
      try (SerialLink host = SerialLink.open(device.path().toString(), 115_200)) {
        assertThat(device.hasHost()).isTrue();
        device.write(all);
        assertThat(read(host, all.length).getBytes(ISO_8859_1)).isEqualTo(all);
        host.write(all);
        assertThat(read(device, all.length).getBytes(ISO_8859_1)).isEqualTo(all);
        assertThat(host.read(new byte[1])).isZero();
      }
    }
  }

  @Test
  void anUnpluggedPortSaysSoAndOpensAgainOnceItIsBack() throws IOException {
    Path path = folder.resolve("port");
    for (int round = 0; round < 2; round++) {
      PseudoTerminal device = PseudoTerminal.at(path);
      try (SerialLink host = SerialLink.open(path.toString(), 9600)) {
        device.close();
        assertThatThrownBy(() -> read(host, 1)).hasMessageContaining("was unplugged");
        assertThatThrownBy(() -> host.write(new byte[1])).hasMessageContaining("was unplugged");
      }
    }
  }

  @Test
  void aPortThatIsOpenIsBusy() throws IOException {
    try (PseudoTerminal device = PseudoTerminal.at(folder.resolve("port"));
        SerialLink first = SerialLink.open(device.path().toString(), 9600)) {
      assertThatThrownBy(() -> SerialLink.open(device.path().toString(), 9600))
          .hasMessageContaining("is busy; close the program");
      first.write(new byte[] {'x'});
      assertThat(read(device, 1)).isEqualTo("x");
    }
  }

  @Test
  void aMissingPortAndAPlainFileGetTheirOwnAdvice() throws IOException {
    assertThatThrownBy(() -> SerialLink.open(folder.resolve("absent").toString(), 9600))
        .hasMessageContaining("there is no serial port");
    Path file = Files.createFile(folder.resolve("log.txt"));
    assertThatThrownBy(() -> SerialLink.open(file.toString(), 9600))
        .hasMessageContaining("not a serial port");
  }

  @Test
  void accessDeniedMeansAMissingGroupOnLinuxAndABusyPortOnWindows() {
    assertThat(SerialLink.advice(folder + "/absent", 9600, 13, false))
        .contains("no permission", "usermod -aG dialout");
    assertThat(SerialLink.advice("COM3", 9600, 5, true)).contains("COM3 is busy");
  }
}
