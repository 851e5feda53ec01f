package io.myostream.signal.feature;

import java.util.Arrays;

/** Autoregressive coefficients by Yule-Walker, with the mean left in. */
final class Autoregression implements PerChannel.Calculator {
  static final int ORDER = 4;

  private final double[] correlation = new double[ORDER + 1];
  private final double[] coefficients = new double[ORDER + 1];
  private final double[] previous = new double[ORDER + 1];

  /** Writes a1 to a4 of the polynomial 1 + a1/z + ... + a4/z^4, by Levinson's recursion. */
  @Override
  public void write(ChannelWindow channel, double setting, float[] out, int at) {
    double[] x = channel.x();
    for (int lag = 0; lag <= ORDER; lag++) {
      double sum = 0;
      for (int i = lag; i < x.length; i++) {
        sum += x[i] * x[i - lag];
      }
      correlation[lag] = sum;
    }
    Arrays.fill(coefficients, 0);
    coefficients[0] = 1;
    double error = correlation[0];
    for (int order = 1; order <= ORDER && error > 0; order++) {
      double residual = 0;
      for (int j = 0; j < order; j++) {
        residual += coefficients[j] * correlation[order - j];
      }
      double reflection = -residual / error;
      System.arraycopy(coefficients, 0, previous, 0, ORDER + 1);
      for (int j = 1; j <= order; j++) {
        coefficients[j] += reflection * previous[order - j];
      }
      error *= 1 - reflection * reflection;
    }
    for (int j = 0; j < ORDER; j++) {
      out[at + j] = (float) coefficients[j + 1];
    }
  }
}
