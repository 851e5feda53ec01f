package io.myostream.devices.emulator;

import io.myostream.devices.source.SourceAddress;
import io.myostream.recordings.simulator.Prompt;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A simulated arm, as one kind of device would measure it. */
public final class SimulatedFeed implements Feed {
  private static final int ADC_MAX = 1023;
  private static final double MICROVOLTS_PER_ADC_COUNT = 2;
  private static final double MICROVOLTS_PER_MYO_COUNT = 8;
  private static final double ENVELOPE_SECONDS = 0.05;

  private final SimulatedArm arm;
  private final SourceAddress.Kind kind;
  private final double rateHz;
  private final boolean envelope;
  private final double[] smoothed;
  private final AtomicReference<@Nullable Prompt> pending = new AtomicReference<>();

  /**
   * An arm at rest.
   *
   * @param envelope whether the device rectifies and smooths its signal
   */
  public SimulatedFeed(
      SourceAddress.Kind kind, long wearer, int channels, double rateHz, boolean envelope) {
    arm = new SimulatedArm(wearer, 2, channels, rateHz);
    this.kind = kind;
    this.rateHz = rateHz;
    this.envelope = envelope;
    smoothed = new double[channels];
  }

  /** The prompt for a gesture. */
  public static Prompt holding(String gesture) {
    return new Prompt(null, gesture, null, null);
  }

  /** Has the arm do this from its next sample on. Any thread may call it. */
  public SimulatedFeed show(Prompt prompt) {
    pending.set(prompt);
    return this;
  }

  @Override
  public int channels() {
    return smoothed.length;
  }

  @Override
  public double rateHz() {
    return rateHz;
  }

  @Override
  public boolean next(float[] sample) {
    Prompt prompt = pending.getAndSet(null);
    if (prompt != null) {
      try {
        prompt.showTo(arm);
      } catch (IllegalArgumentException beyondIt) {
        arm.begin(SimulatedArm.GESTURES.get(0));
      }
    }
    Signal signal = arm.next(1);
    for (int c = 0; c < sample.length; c++) {
      double microvolts = signal.channel(c)[0];
      smoothed[c] += (Math.abs(microvolts) - smoothed[c]) / (ENVELOPE_SECONDS * rateHz);
      sample[c] = (float) measure(envelope ? smoothed[c] : microvolts);
    }
    return true;
  }

  /** A sensor on a 10-bit converter gives raw signal about the middle, and an envelope from 0. */
  private double measure(double microvolts) {
    if (kind.isLines()) {
      double counts =
          envelope ? 2 * microvolts : (ADC_MAX + 1) / 2.0 + microvolts / MICROVOLTS_PER_ADC_COUNT;
      return Math.max(0, Math.min(ADC_MAX, Math.rint(counts)));
    }
    return switch (kind) {
      case MYO -> microvolts / MICROVOLTS_PER_MYO_COUNT;
      case TRIGNO -> microvolts / 1e6;
      default -> microvolts;
    };
  }
}
