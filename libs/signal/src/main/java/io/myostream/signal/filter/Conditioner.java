package io.myostream.signal.filter;

import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Filters and decimates one stream. It starts as if the first sample had always been there, so that
 * an offset does not ring. Not safe for several threads.
 */
public final class Conditioner {
  /** State below this is silence. Left to decay, it turns subnormal, which is many times slower. */
  private static final double SILENCE = 1e-200;

  private final Biquad[] sections;
  private final int decimation;

  /** Transposed direct form II: two delays per section, each holding all channels. */
  private final double[][] delays;

  private final double[] sample;
  private long seen;

  Conditioner(List<Biquad> sections, int decimation, int channels) {
    this.sections = sections.toArray(Biquad[]::new);
    this.decimation = decimation;
    this.delays = new double[2 * sections.size()][channels];
    this.sample = new double[channels];
  }

  /** The same filters for another stream, without designing them again. */
  public Conditioner fresh() {
    return new Conditioner(Arrays.asList(sections), decimation, sample.length);
  }

  /** Conditions the next samples into a new signal. */
  public Signal apply(Signal input) {
    int kept = (int) ((seen % decimation + input.length()) / decimation);
    Signal output = new Signal(new float[sample.length][kept]);
    int at = 0;
    for (int i = 0; i < input.length(); i++) {
      if (step(input, i, output, at)) {
        at++;
      }
    }
    return output;
  }

  /** Takes one sample, and writes it to {@code output} unless decimation drops it. */
  public boolean step(Signal input, int index, Signal output, int at) {
    for (int c = 0; c < sample.length; c++) {
      sample[c] = input.channel(c)[index];
    }
    if (seen == 0) {
      settle();
    }
    for (int s = 0; s < sections.length; s++) {
      run(sections[s], delays[2 * s], delays[2 * s + 1]);
    }
    seen++;
    if (seen % 256 == 0) {
      flushSilence();
    }
    if (decimation > 1 && seen % decimation != 0) {
      return false;
    }
    for (int c = 0; c < sample.length; c++) {
      output.channel(c)[at] = (float) sample[c];
    }
    return true;
  }

  private void run(Biquad section, double[] first, double[] second) {
    for (int c = 0; c < sample.length; c++) {
      double x = sample[c];
      double y = section.b0() * x + first[c];
      first[c] = section.b1() * x - section.a1() * y + second[c];
      second[c] = section.b2() * x - section.a2() * y;
      sample[c] = y;
    }
  }

  private void settle() {
    for (int c = 0; c < sample.length; c++) {
      double x = sample[c];
      for (int s = 0; s < sections.length; s++) {
        Biquad section = sections[s];
        double y = section.gainAtZeroHz() * x;
        delays[2 * s][c] = y - section.b0() * x;
        delays[2 * s + 1][c] = section.b2() * x - section.a2() * y;
        x = y;
      }
    }
  }

  private void flushSilence() {
    for (double[] delay : delays) {
      for (int c = 0; c < delay.length; c++) {
        if (Math.abs(delay[c]) < SILENCE) {
          delay[c] = 0;
        }
      }
    }
  }

  /** How many samples it has taken. */
  public long seen() {
    return seen;
  }

  /** The bytes that {@link #save} writes. */
  public int stateBytes() {
    return Long.BYTES + Double.BYTES * delays.length * sample.length;
  }

  /** Writes all that it remembers. */
  public void save(ByteBuffer state) {
    state.putLong(seen);
    for (double[] delay : delays) {
      for (double value : delay) {
        state.putDouble(value);
      }
    }
  }

  /** Carries on from what {@link #save} wrote under the same conditioning. */
  public void restore(ByteBuffer state) {
    seen = state.getLong();
    for (double[] delay : delays) {
      for (int c = 0; c < delay.length; c++) {
        delay[c] = state.getDouble();
      }
    }
  }
}
