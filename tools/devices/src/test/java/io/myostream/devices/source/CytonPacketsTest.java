package io.myostream.devices.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Packets are written out here from OpenBCI's "Cyton Data Format", without the emulator. */
class CytonPacketsTest {
  private final Collected got = new Collected();

  private static String packet(int number, String firstChannel) {
    return "a0%02x%s%s%s".formatted(number, firstChannel, "a0c0a0".repeat(7), "000000000000c0");
  }

  private void read(boolean daisy, String... packets) {
    CytonPackets decoder = new CytonPackets(daisy);
    byte[] bytes = HexFormat.of().parseHex(String.join("", packets));
    for (int from = 0; from < bytes.length; from += 50) {
      byte[] part = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + 50));
      decoder.accept(part, part.length, got);
    }
  }

  private List<Long> counts(int channel) {
    return got.samples.stream().map(sample -> Math.round(sample[channel] / 0.02235)).toList();
  }

  @Test
  void valuesAreSignedBigEndianCountsOfTheDocumentedScale() {
    read(false, packet(0, "000001"), packet(1, "ffffff"), packet(2, "000100"), packet(3, "7fffff"));

    assertThat(counts(0)).startsWith(1L, -1L, 256L);
    assertThat(got.samples.get(3)[0]).isCloseTo(4.5e6 / 24, within(1e-6));
  }

  @Test
  void aSkippedNumberIsAGapAndACutPacketGivesNoValue() {
    read(
        false,
        "c0a0a0",
        packet(253, "000001"),
        packet(254, "000002"),
        packet(1, "000003"),
        packet(2, "000004").substring(0, 18),
        packet(3, "000005"),
        packet(4, "000006").replaceFirst("c0$", "c6"));

    assertThat(counts(0)).containsExactly(1L, 2L, 3L, 5L, 6L);
    assertThat(got.numbers).containsExactly(0L, 1L, 4L, 6L, 7L);
    assertThat(got.garbled).isEqualTo(1);
  }

  @Test
  void theDaisysEvenPacketCompletesTheBoardsOddOneAndTheFirstIsInvalid() {
    read(
        true,
        IntStream.of(0, 1, 2, 3, 6, 7, 8, 10, 11, 12)
            .mapToObj(number -> packet(number, "%06x".formatted(number)))
            .toArray(String[]::new));

    assertThat(counts(0)).containsExactly(1L, 7L, 11L);
    assertThat(counts(8)).containsExactly(2L, 8L, 12L);
    assertThat(got.numbers).containsExactly(0L, 3L, 5L);
  }
}
