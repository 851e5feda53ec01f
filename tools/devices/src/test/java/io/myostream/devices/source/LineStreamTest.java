package io.myostream.devices.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.devices.link.Link;
import io.myostream.devices.lsl.Lsl;
import java.io.EOFException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineStreamTest {
  /** Gives its text a few bytes at a time, and then ends. */
  private static final class Text implements Link {
    private final ByteBuffer bytes;

    Text(String text) {
      bytes = ByteBuffer.wrap(text.getBytes(ISO_8859_1));
    }

    @Override
    public int read(byte[] into) throws EOFException {
      if (!bytes.hasRemaining()) {
        throw new EOFException();
      }
      int count = Math.min(7, bytes.remaining());
      bytes.get(into, 0, count);
      return count;
    }

    @Override
    public void write(byte[] unused) {}

    @Override
    public void close() {}
  }

  private final Collected got = new Collected();
  private long nanos;

  private LineStream read(String source, String text, String... columns) {
    SourceSettings settings =
        new SourceSettings(
            9600, List.of(columns), Lsl.Scope.MACHINE, false, "", InputStream.nullInputStream());
    LineStream stream =
        new LineStream(new Text(text), SourceAddress.parse(source), settings, () -> nanos);
    assertThatThrownBy(
            () -> {
              while (true) {
                nanos += 5_000_000;
                stream.poll(got);
              }
            })
        .isInstanceOf(EOFException.class);
    return stream;
  }

  private static int noise(int i) {
    return 500 + (i * i * 37 + i * 11) % 23;
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
  }

  private static List<String> pairs(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> noise(i) + "," + noise(i + 5)).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"%d,%d\n", "%d\t%d\r\n", "%d %d\r", "a:%d,b:%d\n", ">a:%d\n>b:%d\n", "%d;%d\n\n"})
  void everyLineIsASampleFromTheFirstOn(String form) {
    read("stdin", lines(200, i -> form.formatted(noise(i), noise(i + 5))));

    assertThat(got.story).isEqualTo(pairs(0, 200));
    assertThat(got.garbled).isZero();
  }

  @Test
  void aBannerAndGarbledLinesAreCountedAndLeaveNoGap() {
    read(
        "stdin",
        "Ready at 9600 baud\n"
            + lines(
                300, i -> noise(i) + (i % 100 == 50 ? "\u00fe" : "") + "," + noise(i + 5) + "\n"));

    assertThat(got.garbled).isEqualTo(4);
    assertThat(got.missing).isZero();
    assertThat(got.samples).hasSize(297);
  }

  @ParameterizedTest
  @CsvSource({"serial:COM3, '509,510'", "stdin, '12,510'", "tcp:127.0.0.1:1, 0"})
  void aCutFirstLineIsNoSample(String source, String first) {
    read(source, first + "\n" + String.join("\n", pairs(0, 200)));

    assertThat(got.story).isEqualTo(pairs(0, 200));
    assertThat(got.garbled).isEqualTo(1);
  }

  @Test
  void aTimeStampThatRepeatsIsNeitherAChannelNorAGap() {
    read("stdin", lines(400, i -> (9000 + i - i % 2) + "," + pairs(i, i + 1).get(0) + "\n"));

    assertThat(got.story).isEqualTo(pairs(0, 400));
  }

  @Test
  void aHeaderNamesTheColumns() {
    read("stdin", "emg (mV),accel x,other\n" + lines(99, i -> noise(i) + ",3," + noise(i) + "\n"));

    assertThat(got.info().names()).containsExactly("emg (mV)");
    assertThat(got.info().unit()).isEqualTo("mV");
  }

  @Test
  void theUserChoosesColumnsByNameOrNumber() {
    read("stdin", lines(99, i -> "a:1,b:2,c:3\n"), "c", "1");
    assertThat(got.story).containsOnly("3,1");

    SourceSettings wrong =
        new SourceSettings(1, List.of("4"), Lsl.Scope.MACHINE, false, "", System.in);
    LineStream stream =
        new LineStream(new Text("1,2\n".repeat(9)), SourceAddress.parse("stdin"), wrong, () -> 0);
    assertThatThrownBy(() -> got.pollUntil(stream, 1000)).hasMessageContaining("no column 4");
  }

  @Test
  void anEnvelopeThatRisesAtFirstComesBackAsAChannel() {
    read("stdin", lines(600, i -> (i < 150 ? 3 * i : noise(i)) + "," + noise(i) + "\n"));

    assertThat(got.begun).map(StreamInfo::channels).containsExactly(1, 2);
  }

  private List<String> afterCounts(int wrap, int... counts) {
    read(
        "stdin",
        Stream.concat(
                IntStream.range(0, 1000).mapToObj(i -> i % wrap + ",0\n"),
                Arrays.stream(counts).mapToObj(count -> count + "," + count + "\n"))
            .collect(Collectors.joining()));
    assertThat(got.story.subList(0, 1000)).containsOnly("0");
    return got.story.subList(1000, got.story.size());
  }

  @Test
  void aCountersGapIsAGapEvenAcrossItsWrap() {
    assertThat(afterCounts(256, 232, 235, 236, 2, 3))
        .containsExactly("232", "gap of 2", "235", "236", "gap of 21", "2", "3");
  }

  @Test
  void aCounterMayWrapAtAHundred() {
    assertThat(afterCounts(100, 0, 1)).containsExactly("0", "1");
  }

  @Test
  void aWildRepeatedOrOvertakenCountIsPassedOver() {
    assertThat(afterCounts(9999, 1000, 7001, 1002, 1002, 1003, 998, 1004))
        .containsExactly("1000", "1002", "1003", "1004");
    assertThat(got.garbled).isEqualTo(3);
  }

  @Test
  void aCountThatBeginsAnewIsANewSession() {
    assertThat(afterCounts(9999, IntStream.range(1000, 1500).map(i -> i % 1403).toArray()))
        .hasSize(500);
    assertThat(got.begun).hasSize(2);
    assertThat(got.missing).isZero();
  }

  @Test
  void aWrongBaudRateOtherTextAndSilenceEachGetTheirAdvice() {
    // What a port that is read too fast makes of text: long runs of equal bits.
    assertThat(read("serial:COM3", "\u0000\u0080\u00f8x\u0000\u00fe".repeat(50)).silenceAdvice())
        .contains("not text at 9600 baud", "--baud");
    assertThat(read("serial:COM3", "Connecting to Wi-Fi\n").silenceAdvice())
        .contains("'Connecting to Wi-Fi'", "no steady lines");
    assertThat(read("udp:9000", "").silenceAdvice()).contains("udp:0.0.0.0:9000");
    assertThat(got.samples).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "/dev/ttyUSB0, serial:/dev/ttyUSB0",
    "tcp:host, tcp:HOST:PORT",
    "udp:70000, udp:PORT",
    "serial:, serial:PORT",
    "bluetooth:x, there is no source"
  })
  void aMalformedSourceIsToldHowToBeWritten(String source, String advice) {
    assertThatThrownBy(() -> SourceAddress.parse(source)).hasMessageContaining(advice);
  }
}
