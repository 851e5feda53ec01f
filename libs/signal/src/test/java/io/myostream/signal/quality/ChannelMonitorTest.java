package io.myostream.signal.quality;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.signal.Choices;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelMonitorTest {
  /** Noise of level 20 on three channels at 1 kHz, with the second spoiled from 1 s to 2 s. */
  private static Signal spoiled(String fault) {
    Random random = new Random(1);
    DoubleBinaryOperator change =
        switch (fault) {
          case "constant" -> (i, x) -> 7;
          case "faint" -> (i, x) -> x / 1000;
          case "clipped" -> (i, x) -> Math.max(-100, Math.min(100, 100 * x));
          case "hum50" -> (i, x) -> x + 300 * Math.sin(2 * Math.PI * 0.0502 * i);
          case "hum60" -> (i, x) -> x + 300 * Math.sin(2 * Math.PI * 0.06 * i);
          case "quiet hum" -> (i, x) -> x / 20 + 10 * Math.sin(2 * Math.PI * 0.05 * i);
          default -> (i, x) -> 10 * x;
        };
    float[][] data = new float[3][3000];
    for (int c = 0; c < 3; c++) {
      for (int i = 0; i < 3000; i++) {
        double x = 20 * random.nextGaussian();
        data[c][i] = (float) (c == 1 && i / 1000 == 1 ? change.applyAsDouble(i, x) : x);
      }
    }
    return new Signal(data);
  }

  /** The ends of the spoiled windows of 200 samples, one every 50. */
  private static List<Integer> run(ChannelMonitor monitor, Signal signal, int frame) {
    List<Integer> ends = new ArrayList<>();
    for (int to = frame; to <= signal.length(); to += frame) {
      monitor.push(signal.slice(to - frame, to));
      for (int end = to - frame + 1; end <= to; end++) {
        if (end % 50 == 0 && monitor.spoils(to - end, 200)) {
          ends.add(end);
        }
      }
    }
    return ends;
  }

  private static ChannelMonitor monitor(Map<String, String> settings) {
    return new ChannelMonitor(3, 1000, QualityLimits.read(new Choices(settings)), 20);
  }

  @ParameterizedTest
  @CsvSource({
    "constant,FLAT,1150",
    "faint,FLAT,1100",
    "clipped,RAILED,1100",
    "hum50,HUM,1100",
    "hum60,HUM,1100"
  })
  void aFaultIsNamedAndSpoilsWindowsUntilItIsWellPast(
      String fault, ChannelMonitor.Cause cause, int first) {
    for (int frame : new int[] {1, 30, 3000}) {
      ChannelMonitor monitor = monitor(Map.of());
      assertThat(run(monitor, spoiled(fault), frame))
          .isEqualTo(IntStream.iterate(first, end -> end < 2400, end -> end + 50).boxed().toList());
      assertThat(monitor.faults(3000)).containsExactly(new ChannelMonitor.Fault(2, cause));
      assertThat(monitor.faults(500)).isEmpty();
    }
  }

  @Test
  void effortQuietHumAndIgnoredChannelsAreNoFaults() {
    assertThat(run(monitor(Map.of()), spoiled("strong"), 30)).isEmpty();
    assertThat(run(monitor(Map.of()), spoiled("quiet hum"), 30)).isEmpty();
    assertThat(run(monitor(Map.of("ignore-channels", "2")), spoiled("constant"), 30)).isEmpty();
  }
}
