package io.myostream.classifier.rejection;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The few directions in which standardised summaries vary most. Immutable. */
public final class Subspace {
  /** The most axes that one may have. */
  public static final int MAX_AXES = 24;

  /**
   * A summary as the subspace sees it.
   *
   * @param along its place on each axis
   * @param residual the squared length of what the axes leave out
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Point(float[] along, double residual) {}

  private final float[] offset;
  private final float[] factor;

  /** Each axis is stored as bytes, which are whole multiples of its step. */
  private final float[] steps;

  /** For each value of a summary, its weight on each axis, in steps. */
  private final float[][] weights;

  private Subspace(float[] offset, float[] factor, float[] steps, float[][] weights) {
    this.offset = offset;
    this.factor = factor;
    this.steps = steps;
    this.weights = weights;
  }

  /**
   * Rounds the axes as a file stores them.
   *
   * @param offset what to subtract from each value of a summary
   * @param factor what to multiply it by then
   * @param axes orthonormal
   */
  public static Subspace of(float[] offset, float[] factor, double[][] axes) {
    float[] steps = new float[axes.length];
    float[][] weights = new float[offset.length][axes.length];
    for (int k = 0; k < axes.length; k++) {
      for (double weight : axes[k]) {
        steps[k] = Math.max(steps[k], (float) (Math.abs(weight) / Byte.MAX_VALUE));
      }
      for (int i = 0; i < offset.length && steps[k] > 0; i++) {
        weights[i][k] = (float) Math.round(axes[k][i] / steps[k]);
      }
    }
    return new Subspace(offset.clone(), factor.clone(), steps, weights);
  }

  /** The number of its axes. */
  public int axes() {
    return steps.length;
  }

  /** Where a summary lies. */
  public Point project(float[] summary) {
    float[] along = new float[steps.length];
    double squares = 0;
    float[] values = new float[offset.length];
    for (int i = 0; i < offset.length; i++) {
      values[i] = (summary[i] - offset[i]) * factor[i];
      squares += values[i] * values[i];
    }
    int axis = 0;
    for (; axis + 8 <= along.length; axis += 8) {
      projectOnEight(values, axis, along);
    }
    for (; axis < along.length; axis++) {
      for (int i = 0; i < values.length; i++) {
        along[axis] += values[i] * weights[i][axis];
      }
    }
    for (int k = 0; k < along.length; k++) {
      along[k] *= steps[k];
      squares -= along[k] * along[k];
    }
    return new Point(along, Math.max(0, squares));
  }

  /** Eight sums stay in registers. A row is too short for the JIT compiler to use vectors. */
  private void projectOnEight(float[] values, int first, float[] along) {
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    float sum4 = 0;
    float sum5 = 0;
    float sum6 = 0;
    float sum7 = 0;
    for (int i = 0; i < values.length; i++) {
      float value = values[i];
      float[] row = weights[i];
      sum0 += value * row[first];
      sum1 += value * row[first + 1];
      sum2 += value * row[first + 2];
      sum3 += value * row[first + 3];
      sum4 += value * row[first + 4];
      sum5 += value * row[first + 5];
      sum6 += value * row[first + 6];
      sum7 += value * row[first + 7];
    }
    System.arraycopy(
        new float[] {sum0, sum1, sum2, sum3, sum4, sum5, sum6, sum7}, 0, along, first, 8);
  }

  void write(DataOutputStream out) throws IOException {
    out.writeByte(steps.length);
    Floats.write(out, offset);
    Floats.write(out, factor);
    Floats.write(out, steps);
    for (float[] row : weights) {
      for (float weight : row) {
        out.writeByte((int) weight);
      }
    }
  }

  static Subspace read(ByteBuffer in, int size) {
    int axes = in.get();
    if (axes < 1 || axes > MAX_AXES) {
      throw new IllegalArgumentException("it has " + axes + " axes");
    }
    Subspace subspace =
        new Subspace(
            Floats.read(in, size),
            Floats.read(in, size),
            Floats.read(in, axes),
            new float[size][axes]);
    for (float[] row : subspace.weights) {
      for (int k = 0; k < axes; k++) {
        row[k] = in.get();
      }
    }
    return subspace;
  }
}
