package io.myostream.signal.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.signal.Signal;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilterTest {
  /** Prints one line for each argument, so that SciPy is started only once. */
  private static final String SCIPY =
      """
      import sys, numpy as np, scipy.signal as s
      rate, x = 1000, np.array(sys.stdin.read().split(), float)
      for case in sys.argv[1:]:
          filters, decimation = case.split('|')[0], int(case.split('|')[1])
          parts = []
          for text in filters.split(','):
              kind, edges, *order = text.split(':')
              edges = np.squeeze([float(e) for e in edges.split('-')])
              parts.append(s.tf2sos(*s.iirnotch(edges, 30, rate)) if kind == 'notch' else
                           s.butter(int(order[0]) if order else 4, edges, kind, fs=rate, output='sos'))
          if decimation > 1:
              parts.append(s.butter(8, 0.4 * rate / decimation, fs=rate, output='sos'))
          sos = np.vstack(parts)
          print(*s.sosfilt(sos, x, zi=s.sosfilt_zi(sos) * x[0])[0][decimation - 1::decimation])
      """;

  /** Filters, and the decimation after them. */
  private static final List<String> CASES =
      List.of(
          "highpass:20|1",
          "highpass:5:1|1",
          "lowpass:100:7|1",
          "bandpass:20-450|1",
          "bandpass:30-60:3|1",
          "bandpass:10-490:5|1",
          "bandstop:48-52|1",
          "bandstop:100-400:3|1",
          "bandstop:45-55:1|1",
          "notch:60|1",
          "bandpass:20-450:12,notch:50|1",
          "highpass:20|4");

  @Test
  void matchesScipyStartedSettled() throws Exception {
    float[] input = new float[1500];
    Random random = new Random(1);
    for (int i = 0; i < input.length; i++) {
      input[i] = 500 + random.nextInt(201) - 100;
    }
    List<String> expected = scipy(input);

    assertThat(expected).hasSameSizeAs(CASES);
    for (int i = 0; i < CASES.size(); i++) {
      String[] parts = CASES.get(i).split("\\|");
      Conditioning conditioning = Conditioning.parse(parts[0], Integer.parseInt(parts[1]));
      assertThat(conditioning.open(1, 1000).apply(new Signal(input)).channel(0))
          .as(CASES.get(i))
          .containsExactly(floats(expected.get(i)), within(2e-4f));
    }
  }

  @Test
  void anOffsetDoesNotRing() {
    float[] offset = new float[100];
    Arrays.fill(offset, 30_000);

    assertThat(
            Conditioning.parse("bandpass:20-450,notch:50", 1)
                .open(1, 1000)
                .apply(new Signal(offset))
                .channel(0))
        .containsExactly(new float[100], within(1e-6f));
  }

  @Test
  void aCutOffAtHalfTheRateIsRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Conditioning.parse("highpass:20,lowpass:100", 1).requireFits(200))
        .withMessageContainingAll("lowpass:100", "below 100 Hz");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "highpass",
        "highpass:x",
        "highpass:0",
        "bandpass:20",
        "bandpass:450-20",
        "comb:50",
        "lowpass:20:0",
        "notch:50:3",
        "highpass:20,"
      })
  void nonsenseIsRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Conditioning.parse(text, 1));
  }

  private static List<String> scipy(float[] input) throws Exception {
    assumeTrue(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/scipy")),
        "needs Debian's python3-scipy");
    Process python =
        new ProcessBuilder(
                Stream.concat(Stream.of("/usr/bin/python3", "-c", SCIPY), CASES.stream()).toList())
            .redirectErrorStream(true)
            .start();
    try (Writer in = python.outputWriter()) {
      in.write(Arrays.toString(input).replaceAll("[\\[\\],]", ""));
    }
    String printed = new String(python.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(python.waitFor()).as(printed).isZero();
    return printed.lines().toList();
  }

  private static float[] floats(String line) {
    String[] words = line.split(" ");
    float[] values = new float[words.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.parseFloat(words[i]);
    }
    return values;
  }
}
