package io.myostream.signal.vector;

import io.myostream.signal.feature.Kernels;
import io.myostream.signal.feature.Sheet;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on 256-bit vectors. Wider ones help the sheets but slow the tally, and with two
 * widths in one JVM, Java 17 falls back to objects.
 */
public final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> BLOCK = FloatVector.SPECIES_256;

  /** From this length on, a symmetric product's upper tiles are quicker to copy than to compute. */
  private static final int MIN_ROWS_TO_MIRROR = 32;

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
      crossings =
          crossings.add(zero.blend(one, now.mul(before).lt(zero)).blend(zero, size.lt(crossing)));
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
  public void products(Sheet sheet, int a, int b, int rows, Sheet square) {
    boolean mirrors = a == b && rows >= MIN_ROWS_TO_MIRROR;
    for (int i = 0; i < square.columns; i += Sheet.GROUP) {
      int end = mirrors ? i / LANES * LANES + 1 : square.columns;
      int j = 0;
      for (; j + LANES < end; j += 2 * LANES) {
        wideTile(sheet, a + i, b + j, rows, square, i * square.stride + j);
      }
      if (j < end) {
        tile(sheet, a + i, b + j, rows, square, i * square.stride + j);
      }
    }
    for (int i = LANES; mirrors && i < square.columns; i++) {
      for (int j = 0; j < i / LANES * LANES; j++) {
        square.values[j * square.stride + i] = square.values[i * square.stride + j];
      }
    }
  }

  private static void tile(Sheet sheet, int a, int b, int rows, Sheet square, int cell) {
    float[] x = sheet.values;
    FloatVector first = FloatVector.zero(BLOCK);
    FloatVector second = first;
    FloatVector third = first;
    FloatVector fourth = first;
    for (int k = 0, at = 0; k < rows; k++, at += sheet.stride) {
      FloatVector row = FloatVector.fromArray(BLOCK, x, b + at);
      first = first.add(row.mul(all(x[a + at])));
      second = second.add(row.mul(all(x[a + at + 1])));
      third = third.add(row.mul(all(x[a + at + 2])));
      fourth = fourth.add(row.mul(all(x[a + at + 3])));
    }
    first.intoArray(square.values, cell);
    second.intoArray(square.values, cell + square.stride);
    third.intoArray(square.values, cell + 2 * square.stride);
    fourth.intoArray(square.values, cell + 3 * square.stride);
  }

  /** Two tiles side by side, which share half of their loads. */
  private static void wideTile(Sheet sheet, int a, int b, int rows, Sheet square, int cell) {
    float[] x = sheet.values;
    FloatVector left0 = FloatVector.zero(BLOCK);
    FloatVector left1 = left0;
    FloatVector left2 = left0;
    FloatVector left3 = left0;
    FloatVector right0 = left0;
    FloatVector right1 = left0;
    FloatVector right2 = left0;
    FloatVector right3 = left0;
    for (int k = 0, at = 0; k < rows; k++, at += sheet.stride) {
      FloatVector left = FloatVector.fromArray(BLOCK, x, b + at);
      FloatVector right = FloatVector.fromArray(BLOCK, x, b + at + LANES);
      FloatVector first = all(x[a + at]);
      FloatVector second = all(x[a + at + 1]);
      FloatVector third = all(x[a + at + 2]);
      FloatVector fourth = all(x[a + at + 3]);
      left0 = left0.add(left.mul(first));
      left1 = left1.add(left.mul(second));
      left2 = left2.add(left.mul(third));
      left3 = left3.add(left.mul(fourth));
      right0 = right0.add(right.mul(first));
      right1 = right1.add(right.mul(second));
      right2 = right2.add(right.mul(third));
      right3 = right3.add(right.mul(fourth));
    }
    left0.intoArray(square.values, cell);
    left1.intoArray(square.values, cell + square.stride);
    left2.intoArray(square.values, cell + 2 * square.stride);
    left3.intoArray(square.values, cell + 3 * square.stride);
    right0.intoArray(square.values, cell + LANES);
    right1.intoArray(square.values, cell + LANES + square.stride);
    right2.intoArray(square.values, cell + LANES + 2 * square.stride);
    right3.intoArray(square.values, cell + LANES + 3 * square.stride);
  }

  @Override
  public void mix(
      Sheet to, int toRow, float keep, Sheet from, int fromRow, float weight, int rows) {
    int target = toRow * to.stride;
    int source = fromRow * to.stride;
    for (int i = 0; i < rows * to.stride; i += LANES) {
      FloatVector kept = FloatVector.fromArray(BLOCK, to.values, target + i).mul(all(keep));
      kept.add(FloatVector.fromArray(BLOCK, from.values, source + i).mul(all(weight)))
          .intoArray(to.values, target + i);
    }
  }

  @Override
  public void scatter(Sheet from, float[] weights, int[] places, Sheet to) {
    for (int c = 0; c < to.columns; c += LANES) {
      for (int r = 0; r < places.length; r++) {
        FloatVector.fromArray(BLOCK, from.values, r * to.stride + c)
            .mul(all(weights[r]))
            .intoArray(to.values, places[r] * to.stride + c);
      }
    }
  }

  @Override
  public void butterflies(Sheet sheet, int[] pairs, float[] turns) {
    float[] x = sheet.values;
    int stride = sheet.stride;
    for (int c = 0; c < sheet.columns; c += LANES) {
      for (int i = 0; i < pairs.length; i += 2) {
        int a = pairs[i] * stride + c;
        int b = pairs[i + 1] * stride + c;
        FloatVector realW = all(turns[i]);
        FloatVector imaginaryW = all(turns[i + 1]);
        FloatVector realB = FloatVector.fromArray(BLOCK, x, b);
        FloatVector imaginaryB = FloatVector.fromArray(BLOCK, x, b + stride);
        FloatVector real = realB.mul(realW).sub(imaginaryB.mul(imaginaryW));
        FloatVector imaginary = realB.mul(imaginaryW).add(imaginaryB.mul(realW));
        FloatVector realA = FloatVector.fromArray(BLOCK, x, a);
        FloatVector imaginaryA = FloatVector.fromArray(BLOCK, x, a + stride);
        realA.add(real).intoArray(x, a);
        imaginaryA.add(imaginary).intoArray(x, a + stride);
        realA.sub(real).intoArray(x, b);
        imaginaryA.sub(imaginary).intoArray(x, b + stride);
      }
    }
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(BLOCK, value);
  }

  @Override
  public void squares(Sheet x, int fromRow, int rows, Sheet out, int outRow) {
    for (int c = 0; c < x.columns; c += LANES) {
      FloatVector sum = FloatVector.zero(BLOCK);
      for (int r = fromRow; r < fromRow + rows; r++) {
        FloatVector value = FloatVector.fromArray(BLOCK, x.values, r * x.stride + c);
        sum = sum.add(value.mul(value));
      }
      sum.intoArray(out.values, outRow * out.stride + c);
    }
  }

  @Override
  public void moments(Sheet x, int rows, Sheet out) {
    for (int c = 0; c < x.columns; c += LANES) {
      FloatVector scale =
          all(1).div(FloatVector.fromArray(BLOCK, out.values, c).add(all(Float.MIN_NORMAL)).sqrt());
      FloatVector magnitudes = FloatVector.zero(BLOCK);
      FloatVector cubes = magnitudes;
      FloatVector fourths = magnitudes;
      for (int r = 0; r < rows; r++) {
        FloatVector value = FloatVector.fromArray(BLOCK, x.values, r * x.stride + c).mul(scale);
        FloatVector square = value.mul(value);
        magnitudes = magnitudes.add(value.abs());
        cubes = cubes.add(square.mul(value));
        fourths = fourths.add(square.mul(square));
      }
      magnitudes.intoArray(out.values, out.stride + c);
      cubes.intoArray(out.values, 2 * out.stride + c);
      fourths.intoArray(out.values, 3 * out.stride + c);
    }
  }
}
