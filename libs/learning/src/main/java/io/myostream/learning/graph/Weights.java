package io.myostream.learning.graph;

import java.util.Arrays;
import java.util.Random;

/** Numbers that a network holds, in row-major order. Training writes its result back into them. */
public final class Weights {
  /** What training does to them. */
  public enum Kind {
    /** Learned, with the L2 penalty. */
    MATRIX,
    /** Learned freely: a bias or a gain. */
    VECTOR,
    /** Tracked while training, like the running mean of a batch norm. */
    STATISTIC,
    /** Never changed. */
    CONSTANT
  }

  private final Kind kind;
  private final int[] shape;
  private final float[] values;
  private boolean frozen;

  /** Takes ownership of the values. */
  public Weights(Kind kind, float[] values, int... shape) {
    if (values.length != size(shape)) {
      throw new IllegalStateException(
          values.length + " values do not fill " + Arrays.toString(shape));
    }
    this.kind = kind;
    this.values = values;
    this.shape = shape.clone();
  }

  static Weights filled(Kind kind, float value, int length) {
    float[] values = new float[length];
    Arrays.fill(values, value);
    return new Weights(kind, values, length);
  }

  static Weights uniform(Random random, double bound, int... shape) {
    float[] values = new float[size(shape)];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (bound * (2 * random.nextDouble() - 1));
    }
    return new Weights(Kind.MATRIX, values, shape);
  }

  static int size(int[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  public Kind kind() {
    return kind;
  }

  /** The live values, not a copy. */
  public float[] values() {
    return values;
  }

  public long[] shape() {
    return Arrays.stream(shape).asLongStream().toArray();
  }

  /** Whether they count as parameters of the model. */
  public boolean isLearned() {
    return kind == Kind.MATRIX || kind == Kind.VECTOR;
  }

  /** Whether the next training changes them. */
  public boolean isTrainable() {
    return isLearned() && !frozen;
  }

  void freeze() {
    frozen = true;
  }
}
