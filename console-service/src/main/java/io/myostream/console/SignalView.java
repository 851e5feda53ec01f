package io.myostream.console;

import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.quality.Survey;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Thins one device's frames to what a screen can show. Not safe for several threads. */
final class SignalView {
  /** With more channels than this there are no traces, only levels. */
  private static final int MAX_TRACES = 16;

  private static final double BIN_SECONDS = 0.01;
  private static final int BINS_PER_MESSAGE = 5;
  private static final int SPECTRUM_POINTS = 128;
  private static final MathContext DIGITS = new MathContext(3);

  /**
   * A few bins of filtered signal. {@code low} and {@code high} are by channel, then by bin.
   *
   * @param levels each channel's root mean square
   */
  public record Traces(
      String type,
      String deviceId,
      long endSample,
      double binSeconds,
      String unit,
      List<Float> levels,
      List<List<Float>> low,
      List<List<Float>> high) {}

  /** The unfiltered signal's power per hertz in decibels, averaged over the channels. */
  public record Spectrum(String type, String deviceId, double stepHz, List<Float> decibels) {}

  private final Consumer<Object> messages;
  private @Nullable Run run;

  SignalView(Consumer<Object> messages) {
    this.messages = messages;
  }

  void accept(EmgFrame frame) {
    Signal samples = new Signal(Frames.values(frame));
    if (run == null || !run.isContinuedBy(frame)) {
      run = new Run(frame);
    }
    run.push(samples);
  }

  private static float rounded(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, DIGITS).floatValue() : 0;
  }

  /** Samples with no gap between them. */
  private final class Run {
    private final EmgFrame first;
    private final Conditioner filter;
    private final int bin;
    private final Signal block;
    private long next;
    private int filled;
    private Survey survey;
    private long surveyed;

    Run(EmgFrame first) {
      this.first = first;
      // No notch, so that hum shows.
      filter =
          Conditioning.parse(Conditioning.defaultFilters(first.getSampleRateHz(), 0), 1)
              .open(first.getChannels(), first.getSampleRateHz());
      bin = (int) Math.max(1, Math.round(BIN_SECONDS * first.getSampleRateHz()));
      block = new Signal(new float[first.getChannels()][bin * BINS_PER_MESSAGE]);
      next = first.getFirstSample();
      survey = newSurvey();
    }

    private Survey newSurvey() {
      return new Survey(first.getChannels(), first.getSampleRateHz(), 2L * SPECTRUM_POINTS);
    }

    boolean isContinuedBy(EmgFrame frame) {
      return frame.getFirstSample() == next
          && frame.getSessionId().equals(first.getSessionId())
          && frame.getChannels() == first.getChannels()
          && frame.getSampleRateHz() == first.getSampleRateHz();
    }

    void push(Signal samples) {
      for (int i = 0; i < samples.length(); i++) {
        filter.step(samples, i, block, filled);
        next++;
        if (++filled == block.length()) {
          filled = 0;
          messages.accept(traces());
        }
      }
      survey.accept(samples);
      surveyed += samples.length();
      if (surveyed * survey.binHz() >= first.getSampleRateHz()
          && surveyed >= first.getSampleRateHz() / 2) {
        messages.accept(spectrum());
        survey = newSurvey();
        surveyed = 0;
      }
    }

    private Traces traces() {
      List<Float> levels =
          IntStream.range(0, block.channels())
              .mapToObj(
                  c -> rounded(new Window(new Signal(block.channel(c)), 0, block.length()).level()))
              .toList();
      return new Traces(
          "signal",
          first.getDeviceId(),
          next,
          bin / first.getSampleRateHz(),
          first.getUnit(),
          levels,
          extremes(Math::min),
          extremes(Math::max));
    }

    private List<List<Float>> extremes(DoubleBinaryOperator pick) {
      return IntStream.range(0, block.channels() > MAX_TRACES ? 0 : block.channels())
          .mapToObj(
              c ->
                  IntStream.range(0, BINS_PER_MESSAGE)
                      .mapToObj(
                          b ->
                              rounded(
                                  IntStream.range(b * bin, (b + 1) * bin)
                                      .mapToDouble(i -> block.channel(c)[i])
                                      .reduce(pick)
                                      .orElseThrow()))
                      .toList())
          .toList();
    }

    private Spectrum spectrum() {
      List<double[]> all = IntStream.range(0, block.channels()).mapToObj(survey::density).toList();
      return new Spectrum(
          "spectrum",
          first.getDeviceId(),
          survey.binHz(),
          IntStream.range(0, all.get(0).length)
              .mapToObj(
                  k ->
                      rounded(
                          10
                              * Math.log10(
                                  all.stream()
                                      .mapToDouble(density -> density[k])
                                      .average()
                                      .orElseThrow())))
              .toList());
    }
  }
}
