package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Computes a feature set on windows of one shape. It owns scratch space, so one thread uses it. */
public final class FeatureExtractor {
  private record Slot(Feature feature, double setting, int offset) {}

  private record Block(LogCovariance covariance, int offset) {}

  private final Slot[][] slotsByChannel;
  private final Block[] blocks;
  private final Trace trace;
  private final Sheets sheets;
  private final Autoregression autoregression = new Autoregression();
  private final SpectralMoments moments;
  private boolean momentsCurrent;

  /** Prepares for windows of {@code length} samples. */
  public FeatureExtractor(FeatureSet features, int channels, int length, double rateHz) {
    this(features, channels, length, rateHz, Kernels.fastest());
  }

  /** The same on chosen kernels, which change only the speed. */
  public FeatureExtractor(
      FeatureSet features, int channels, int length, double rateHz, Kernels kernels) {
    if (features.needsFitting()) {
      throw new IllegalArgumentException(
          "a threshold in "
              + features
              + " is relative, and only training can fit it; give an absolute one");
    }
    trace = new Trace(length, rateHz, new Tally(kernels, features));
    moments = new SpectralMoments(length);
    sheets = new Sheets(features, channels, length, rateHz, kernels);
    List<List<Slot>> slots = Stream.<List<Slot>>generate(ArrayList::new).limit(channels).toList();
    List<Block> covariances = new ArrayList<>();
    int offset = 0;
    for (FeatureSpec spec : features.specs()) {
      Feature feature = spec.feature();
      if (feature.spansChannels()) {
        for (List<Integer> block : LogCovariance.blocks(feature, spec.channelsOf(channels))) {
          covariances.add(
              new Block(new LogCovariance(feature, block, length, rateHz, kernels), offset));
          offset += LogCovariance.columns(feature, block).size();
        }
      } else {
        for (int channel : spec.channelsOf(channels)) {
          slots.get(channel).add(new Slot(feature, spec.setting(), offset));
          offset += feature.parts().size();
        }
      }
    }
    slotsByChannel = slots.stream().map(own -> own.toArray(Slot[]::new)).toArray(Slot[][]::new);
    blocks = covariances.toArray(Block[]::new);
  }

  /** Writes the window's vector to {@code out}, from {@code at}. */
  public void extract(Window window, float[] out, int at) {
    sheets.load(window);
    for (int c = 0; c < slotsByChannel.length; c++) {
      trace.load(window, c);
      momentsCurrent = false;
      for (Slot slot : slotsByChannel[c]) {
        int to = at + slot.offset();
        switch (slot.feature()) {
          case MAV -> out[to] = (float) (trace.tally().magnitude / trace.length);
          case WL -> out[to] = (float) trace.tally().length;
          case ZC -> out[to] = trace.tally().crossings;
          case SSC -> out[to] = trace.tally().turns;
          case WAMP -> out[to] = trace.tally().jumps;
          case AR -> autoregression.fit(trace.x(), out, to);
          case BANDPOW -> sheets.bands().logPowers(c, out, to);
          case SHAPE -> sheets.shape().write(c, out, to);
          // The fifth moment of 32-bit counts can pass the largest float.
          default ->
              out[to] =
                  (float)
                      Math.max(
                          -Float.MAX_VALUE,
                          Math.min(Float.MAX_VALUE, value(slot.feature(), slot.setting())));
        }
      }
    }
    for (Block block : blocks) {
      block.covariance().compute(sheets, out, at + block.offset());
    }
  }

  private double value(Feature feature, double setting) {
    int n = trace.length;
    return switch (feature) {
      case AAC -> trace.tally().length / n;
      case AAV -> Amplitude.mean(trace.x());
      case ACT -> Waveform.activity(trace.x());
      case COMP -> Waveform.complexity(trace.x());
      case DASDV -> Math.sqrt(Waveform.meanSquaredStep(trace.x()));
      case FC -> Waveform.katzDimension(trace.x());
      case IAV -> trace.tally().magnitude;
      case KURT -> Amplitude.standardisedMoment(trace.x(), 4);
      case LD -> Amplitude.geometricMean(trace.x(), 1);
      case LOG -> Amplitude.geometricMean(trace.x(), 0);
      case LS -> Amplitude.secondLMoment(trace.sorted());
      case MAD -> Amplitude.meanDeviation(trace.x());
      case MAVSLP -> Amplitude.slope(trace.x());
      case MDF -> Spectrum.medianFrequency(trace);
      case MFL -> Math.log10(Math.max(trace.tally().length, Amplitude.FLOOR));
      case MMAV1 -> Amplitude.tapered(trace.x(), position -> setting);
      case MMAV2 -> Amplitude.tapered(trace.x(), position -> position);
      case MNF -> Spectrum.meanFrequency(trace);
      case MNP -> Spectrum.meanPower(trace);
      case MOB -> Waveform.mobility(trace.x());
      case MPK -> Amplitude.peak(trace.x());
      case MSR -> trace.meanRoot();
      case MYOP -> Amplitude.shareAbove(trace.x(), setting);
      case RMS -> Math.sqrt(Amplitude.energy(trace.x()) / n);
      case SE -> Amplitude.entropy(trace.sorted());
      case SKEW -> Amplitude.standardisedMoment(trace.x(), 3);
      case SSI -> Amplitude.energy(trace.x());
      case STD -> Amplitude.standardDeviation(trace.x());
      case VAR -> Amplitude.energy(trace.x()) / n;
      case Y3 -> Math.abs(Amplitude.moment(trace.x(), 0, 3));
      case Y4 -> Amplitude.moment(trace.x(), 0, 4);
      case Y5 -> Math.abs(Amplitude.moment(trace.x(), 0, 5));
      case M0 -> spectralMoment(0);
      case M2 -> spectralMoment(1);
      case M4 -> spectralMoment(2);
      case SPARSI -> spectralMoment(3);
      case IRF -> spectralMoment(4);
      case WLF -> spectralMoment(5);
      case MAV, WL, ZC, SSC, WAMP, AR, BANDPOW, SHAPE, LOGCOV, DLOGCOV, BANDCOV, LAGCOV ->
          throw new IllegalStateException(feature + " is written by itself");
    };
  }

  private double spectralMoment(int index) {
    if (!momentsCurrent) {
      moments.load(trace.x());
      momentsCurrent = true;
    }
    return moments.descriptor(index);
  }
}
