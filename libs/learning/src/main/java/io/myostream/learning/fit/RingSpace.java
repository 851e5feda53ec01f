package io.myostream.learning.fit;

import io.myostream.signal.ring.Ring;
import io.myostream.signal.ring.Turn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Finds the discriminant subspace of gestures under every turn and mirror of a ring. Both of its
 * covariances are averaged over those, so turning two rows does not change their distance in it.
 */
final class RingSpace {
  private static final double SHRINKAGE = 0.1;
  private static final int DIMENSIONS_A_CHANNEL = 4;
  private static final int MIN_DIMENSIONS = 16;
  private static final int MAX_DIMENSIONS = 48;

  /** A turn mixes directions whose eigenvalues are equal, so they are kept or dropped together. */
  private static final double TIE = 1e-6;

  /** A value that varies less than this is taken for a constant, and ignored. */
  private static final double MIN_VARIANCE = 1e-10;

  private RingSpace() {}

  /**
   * The projection, as a row for each value; empty if the rows do not determine one.
   *
   * @param byGesture centred rows
   * @param patterns the centred means that the subspace should tell apart
   * @param nuisances changes to a row that it should make little of
   */
  static Optional<float[][]> projection(
      Ring ring, List<List<float[]>> byGesture, List<float[]> patterns, List<float[]> nuisances) {
    List<float[]> deviations = new ArrayList<>();
    for (List<float[]> rows : byGesture) {
      float[] mean = Rows.mean(rows);
      rows.forEach(row -> deviations.add(Rows.minus(row, mean)));
    }
    DMatrixRMaj within = covariance(ring, deviations);
    CommonOps_DDRM.addEquals(within, covariance(ring, nuisances));
    DMatrixRMaj between = covariance(ring, patterns);
    int size = within.numRows;
    double[] factors = new double[size];
    for (int i = 0; i < size; i++) {
      double variance = within.get(i, i) + between.get(i, i);
      factors[i] = variance > MIN_VARIANCE ? 1 / Math.sqrt(variance) : 0;
    }
    for (DMatrixRMaj matrix : List.of(within, between)) {
      CommonOps_DDRM.multRows(factors, matrix);
      CommonOps_DDRM.multCols(matrix, factors);
    }
    double meanDiagonal = CommonOps_DDRM.trace(within) / size;
    CommonOps_DDRM.scale(1 - SHRINKAGE, within);
    IntStream.range(0, size).forEach(i -> within.add(i, i, SHRINKAGE * meanDiagonal));
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!(meanDiagonal > 0) || !cholesky.decompose(within)) {
      return Optional.empty();
    }
    DMatrixRMaj whitening = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(whitening.data, size);
    DMatrixRMaj half = CommonOps_DDRM.mult(whitening, between, null);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(CommonOps_DDRM.multTransB(half, whitening, null))) {
      return Optional.empty();
    }
    List<Integer> kept = largest(eigen, ring.channels());
    float[][] projection = new float[size][kept.size()];
    for (int k = 0; k < kept.size(); k++) {
      DMatrixRMaj axis =
          CommonOps_DDRM.multTransA(whitening, eigen.getEigenVector(kept.get(k)), null);
      for (int i = 0; i < size; i++) {
        projection[i][k] = (float) (factors[i] * axis.get(i));
      }
    }
    return Optional.of(projection);
  }

  private static List<Integer> largest(EigenDecomposition_F64<DMatrixRMaj> eigen, int channels) {
    double[] values =
        IntStream.range(0, eigen.getNumberOfEigenvalues())
            .mapToDouble(k -> eigen.getEigenvalue(k).real)
            .toArray();
    List<Integer> order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -values[k]))
            .toList();
    int wanted =
        Math.max(MIN_DIMENSIONS, Math.min(MAX_DIMENSIONS, DIMENSIONS_A_CHANNEL * channels));
    double least = values[order.get(Math.min(wanted, values.length) - 1)];
    double limit = Math.max((1 - TIE) * least, TIE * values[order.get(0)]);
    return order.stream().filter(k -> k.equals(order.get(0)) || values[k] >= limit).toList();
  }

  /** The mean of the rows' outer products, averaged over every whole turn and mirror. */
  private static DMatrixRMaj covariance(Ring ring, List<float[]> rows) {
    int size = rows.get(0).length;
    double[][] sums = new double[size][size];
    double[] values = new double[size];
    for (float[] row : rows) {
      for (int i = 0; i < size; i++) {
        values[i] = row[i];
        double[] sum = sums[i];
        for (int j = 0; j <= i; j++) {
          sum[j] += values[i] * values[j];
        }
      }
    }
    float[] places = new float[size];
    IntStream.range(0, size).forEach(i -> places[i] = i);
    List<float[]> orders = allRound(ring, places);
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (float[] from : orders) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          covariance.add(
              i, j, sums[(int) Math.max(from[i], from[j])][(int) Math.min(from[i], from[j])]);
        }
      }
    }
    CommonOps_DDRM.divide(covariance, (double) rows.size() * orders.size());
    return covariance;
  }

  /** A row's mean over every whole turn and mirror, which no turn changes. */
  static float[] averagedRound(Ring ring, float[] row) {
    return Rows.mean(allRound(ring, row));
  }

  private static List<float[]> allRound(Ring ring, float[] row) {
    List<float[]> all = new ArrayList<>();
    for (int k = 0; k < 2 * ring.channels(); k++) {
      float[] turned = new float[row.length];
      ring.restore(row, new Turn(k, k >= ring.channels()), turned);
      all.add(turned);
    }
    return all;
  }
}
