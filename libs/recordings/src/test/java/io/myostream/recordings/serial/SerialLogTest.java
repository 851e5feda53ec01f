package io.myostream.recordings.serial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SerialLogTest {
  private static List<String> samples(SerialLog log, List<String> lines) {
    List<String> samples = new ArrayList<>();
    for (String line : lines) {
      if (log.accept(line)) {
        samples.add(Arrays.toString(log.values()));
      }
    }
    return samples;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "512,-3.5",
        "512 -3.5\r",
        "512\t-3.5\t",
        "512;-3,5",
        "512|-35e-1",
        "512:-3.5",
        "<512,-3.5>",
        "[512] [-3.5]",
        "(512, -3.5)",
        "b'512,-3.5'",
        "EMG,512,-3.5",
        "a:512,b:-3.5",
        "A0=512 A1=-3.5",
        ">a:512,b:-3.5",
        "Sensor 1: 512 mV Sensor 2: -3.5 mV",
        "Raw (mV) = 512\tFiltered (mV) = -3.5",
        "512mV, -3.5mV",
        "{\"emg\": [512, -3.5]}",
        "10:00:00.005 -> 512,-3.5",
        "10:00:00.005 > a:512 b:-3.5",
        "10:00:00:005 -> 512 -3.5",
        "[10:00:00] 512,-3.5",
        "[2026-01-05 10:00:00.123] 512,-3.5",
        "2026-01-05T10:00:00.123Z\t512\t-3.5",
        "1/5/2026 9:00:00 PM: 512,-3.5",
        "[   12.345678] 512 -3.5",
        "12345 -> 512,-3.5",
        "\u001b[0;32mI (1234) emg: 512 -3.5\u001b[0m"
      })
  void everyWayOfPrintingGivesTheSameNumbers(String line) {
    assertThat(samples(SerialLog.fitting(List.of(line)), List.of(line)))
        .containsExactly("[512.0, -3.5]");
  }

  @Test
  void bannersAndCutOrGarbledLinesAreCountedAndPassedOver() {
    List<String> lines =
        List.of(
            "2,3",
            "Ready at 115200 baud",
            "",
            "1,2,3",
            "1,2,3",
            "1,2,3",
            "1,2,3",
            "4,5,6",
            "4,5",
            "4,x5,6",
            "4,\ufffd5,6",
            "4,5,67,8,9",
            "4,nan,6",
            "7,8,9");
    SerialLog live = new SerialLog();

    assertThat(samples(live, lines)).containsExactly("[4.0, 5.0, 6.0]", "[7.0, 8.0, 9.0]");
    assertThat(live.skipped()).isEqualTo(7);
    assertThat(samples(SerialLog.fitting(lines), lines)).hasSize(6);
  }

  @Test
  void aRoundOfNamedLinesIsOneSampleWhereverTheCaptureBegins() {
    List<String> lines = new ArrayList<>(List.of(">b:9"));
    for (int i = 0; i < 6; i++) {
      lines.addAll(List.of(">a:" + i, ">b:" + (10 + i)));
    }
    lines.addAll(List.of(">a:6", ">a:7", ">b:17"));
    SerialLog live = new SerialLog();

    assertThat(samples(live, lines)).endsWith("[5.0, 15.0]", "[7.0, 17.0]");
    assertThat(live.names()).containsExactly("a", "b");
    assertThat(samples(SerialLog.fitting(lines), lines)).hasSize(7).startsWith("[0.0, 10.0]");
  }

  @Test
  void aLineWhoseNameIsCutIsNotASample() {
    List<String> lines =
        List.of("ner:1,outer:2", "inner:3,outer:4", "inner:5,outer:6", "inner:7,o");

    assertThat(samples(SerialLog.fitting(lines), lines))
        .containsExactly("[3.0, 4.0]", "[5.0, 6.0]");
  }
}
