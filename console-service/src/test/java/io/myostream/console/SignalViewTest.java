package io.myostream.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignalViewTest {
  private final List<Object> messages = new ArrayList<>();
  private final SignalView view = new SignalView(messages::add);

  /** A sine of 125 Hz and amplitude 100, sampled at 1 kHz. */
  private void send(int channels, int firstSample, int length) {
    float[][] samples = new float[channels][length];
    for (float[] channel : samples) {
      for (int i = 0; i < length; i++) {
        channel[i] = (float) (100 * Math.sin(2 * Math.PI * (firstSample + i) / 8));
      }
    }
    view.accept(
        new EmgFrame(
            "arm",
            "s",
            (long) firstSample,
            1000.0,
            channels,
            SampleEncoding.FLOAT32,
            ByteBuffer.wrap(new Signal(samples).toBytes()),
            1.0,
            "uV",
            0L));
  }

  private <T> List<T> all(Class<T> type) {
    return messages.stream().filter(type::isInstance).map(type::cast).toList();
  }

  @Test
  void aSineShowsWithItsLevelAndItsFrequency() {
    send(2, 0, 1000);

    assertThat(all(SignalView.Traces.class)).hasSize(20);
    assertThat(all(SignalView.Traces.class).get(19).levels().get(0)).isCloseTo(70.7f, within(3f));
    SignalView.Spectrum spectrum = all(SignalView.Spectrum.class).get(0);
    int peak = spectrum.decibels().indexOf(Collections.max(spectrum.decibels()));
    assertThat(peak * spectrum.stepHz()).isCloseTo(125, within(spectrum.stepHz()));
  }

  @Test
  void noTraceSpansAGap() {
    send(1, 0, 70);
    send(1, 500, 50);

    assertThat(all(SignalView.Traces.class))
        .map(SignalView.Traces::endSample)
        .containsExactly(50L, 550L);
  }

  @Test
  void aGridHasLevelsButNoTraces() {
    send(17, 0, 50);

    assertThat(all(SignalView.Traces.class).get(0).levels()).hasSize(17);
    assertThat(all(SignalView.Traces.class).get(0).high()).isEmpty();
  }
}
