package io.myostream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramesTest {
  private static EmgFrame.Builder frame(SampleEncoding encoding, String hex) {
    return EmgFrame.newBuilder()
        .setDeviceId("arm")
        .setSessionId("s")
        .setFirstSample(0)
        .setSampleRateHz(200)
        .setChannels(2)
        .setEncoding(encoding)
        .setSamples(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
  }

  @ParameterizedTest
  @CsvSource({
    "INT8,01fe03fc",
    "INT16,0100feff0300fcff",
    "INT32,01000000feffffff03000000fcffffff",
    "FLOAT32,0000803f000000c000004040000080c0"
  })
  void samplesAreLittleEndianInterleavedAndScaled(SampleEncoding encoding, String hex) {
    EmgFrame sent =
        Codec.FRAME.decode(Codec.FRAME.encode(frame(encoding, hex).setScale(0.5).build()));

    assertThat(Frames.values(sent)).isDeepEqualTo(new float[][] {{0.5f, 1.5f}, {-1, -2}});
  }

  @Test
  void eachFaultIsRefusedWithItsReason() {
    assertRefused(frame(SampleEncoding.INT16, "010002"), "bad-length");
    assertRefused(frame(SampleEncoding.INT16, ""), "bad-length");
    assertRefused(frame(SampleEncoding.INT8, "0102".repeat(61)).setSampleRateHz(1), "bad-length");
    assertRefused(frame(SampleEncoding.FLOAT32, "0000c07f00000000"), "bad-value");
    assertRefused(frame(SampleEncoding.INT8, "0102").setScale(1e20), "bad-value");
    assertRefused(frame(SampleEncoding.INT8, "0102").setChannels(0), "bad-field");
    assertRefused(frame(SampleEncoding.INT8, "0102").setSampleRateHz(Double.NaN), "bad-field");
    assertRefused(frame(SampleEncoding.INT8, "0102").setFirstSample(-1), "bad-field");
    assertRefused(frame(SampleEncoding.INT8, "0102").setDeviceId("a\nb"), "bad-field");
  }

  private static void assertRefused(EmgFrame.Builder frame, String reason) {
    assertThatThrownBy(() -> Frames.values(frame.build()))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.reason().code()).isEqualTo(reason));
  }

  @Test
  void bytesThatAreNoFrameAreRefused() {
    byte[] good = Codec.FRAME.encode(frame(SampleEncoding.INT8, "0102").build());
    byte[] claimsTwoGigabytes =
        HexFormat.of().parseHex(HexFormat.of().formatHex(good, 0, 10) + "f0ffffff0f");

    for (byte[] bad :
        Arrays.asList(
            null,
            new byte[0],
            "hello, world".getBytes(UTF_8),
            Arrays.copyOf(good, good.length - 3),
            Arrays.copyOf(good, good.length + 1),
            claimsTwoGigabytes)) {
      assertThatThrownBy(() -> Codec.FRAME.decode(bad))
          .isInstanceOf(Refusal.class)
          .hasMessageStartingWith("not an EmgFrame");
    }
    assertThatThrownBy(() -> Codec.GESTURE.decode(good))
        .hasMessageContaining("fingerprint is unknown");
  }

  /** The heap is 32 MB here, so a decoder that believed a mutated length would run out. */
  @Test
  @Timeout(120)
  void aMutatedFrameIsReadOrRefused() {
    Random random = new Random(7);
    byte[] good =
        Codec.FRAME.encode(
            frame(SampleEncoding.INT16, "0102".repeat(16))
                .setUnit("uV")
                .setCapturedAtMicros(1L << 50)
                .build());
    Map<String, Integer> outcomes = new TreeMap<>();
    for (int round = 0; round < 100_000; round++) {
      byte[] bytes =
          random.nextInt(4) == 0
              ? Arrays.copyOf(good, 11 + random.nextInt(2 * good.length))
              : good.clone();
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        int at = random.nextInt(bytes.length);
        // A run of high bytes makes a huge length or count.
        Arrays.fill(
            bytes,
            at,
            Math.min(bytes.length, at + 1 + random.nextInt(2) * random.nextInt(5)),
            (byte) (random.nextBoolean() ? 0xfe : random.nextInt()));
      }
      try {
        Frames.values(
            round % 2 == 0
                ? Codec.FRAME.decode(bytes)
                : Codec.FRAME.decode(EmgFrame.getClassSchema(), bytes, Codec.HEADER_BYTES));
        outcomes.merge("read", 1, Integer::sum);
      } catch (Refusal refusal) {
        outcomes.merge(refusal.reason().code(), 1, Integer::sum);
      }
    }

    assertThat(outcomes)
        .containsOnlyKeys("read", "undecodable", "bad-field", "bad-length", "bad-value");
  }
}
