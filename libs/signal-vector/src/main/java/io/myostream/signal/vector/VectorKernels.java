package io.myostream.signal.vector;

import io.myostream.signal.feature.Kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
/** The kernels on 256-bit vectors. */
public final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> BLOCK = FloatVector.SPECIES_256;

  /** Refuses a processor on which Java would only imitate such vectors, slowly. */
  public VectorKernels() {
    if (FloatVector.SPECIES_PREFERRED.length() < LANES) {
      throw new UnsupportedOperationException("this processor has no 256-bit vectors");
    }
  }

  @Override
  public void tally(float[] x, int from, int to, Thresholds thresholds, float[] lanes) {
    FloatVector zero = FloatVector.zero(BLOCK);
    FloatVector one = FloatVector.broadcast(BLOCK, 1f);
    FloatVector crossing = FloatVector.broadcast(BLOCK, thresholds.crossing());
    FloatVector turn = FloatVector.broadcast(BLOCK, thresholds.turn());
    FloatVector jump = FloatVector.broadcast(BLOCK, thresholds.jump());
    FloatVector magnitude = zero;
    FloatVector length = zero;
    FloatVector crossings = zero;
    FloatVector turns = zero;
    FloatVector jumps = zero;
    for (int i = from; i < to; i += LANES) {
      FloatVector now = FloatVector.fromArray(BLOCK, x, i);
      FloatVector before = FloatVector.fromArray(BLOCK, x, i - 1);
      FloatVector step = now.sub(before);
      FloatVector size = step.abs();
      FloatVector bend = step.mul(now.sub(FloatVector.fromArray(BLOCK, x, i + 1)));
      magnitude = magnitude.add(now.abs());
      length = length.add(size);
      crossings = crossings.add(zero.blend(one, now.mul(before).lt(zero)).blend(zero, size.lt(crossing)));
      turns = turns.add(zero.blend(one, bend.compare(VectorOperators.GE, turn)));
      jumps = jumps.add(zero.blend(one, jump.lt(size)));
    }
    magnitude.intoArray(lanes, 0);
    length.intoArray(lanes, LANES);
    crossings.intoArray(lanes, 2 * LANES);
    turns.intoArray(lanes, 3 * LANES);
    jumps.intoArray(lanes, 4 * LANES);
  }

  @Override
  public void roots(float[] x, int from, int to, float[] lanes) {
    FloatVector zero = FloatVector.zero(BLOCK);
    FloatVector positive = zero;
    FloatVector negative = zero;
    for (int i = from; i < to; i += LANES) {
      FloatVector now = FloatVector.fromArray(BLOCK, x, i);
      FloatVector root = now.abs().sqrt();
      FloatVector below = zero.blend(root, now.lt(zero));
      positive = positive.add(root.sub(below));
      negative = negative.add(below);
    }
    positive.intoArray(lanes, 0);
    negative.intoArray(lanes, LANES);
  }

  @Override
  public void products(float[] a, int fromA, float[] b, int fromB, int count, float[] lanes) {
    FloatVector sum = FloatVector.zero(BLOCK);
    for (int i = 0; i < count; i += LANES) {
      sum = sum.add(FloatVector.fromArray(BLOCK, a, fromA + i).mul(FloatVector.fromArray(BLOCK, b, fromB + i)));
    }
    sum.intoArray(lanes, 0);
  }
}
