package io.myostream.learning.rejection;

import io.myostream.classifier.rejection.Gaussian;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** The mean and covariance of some weighted points, and the sum of their weights. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Moments(double weight, float[] mean, DMatrixRMaj covariance) {
  /** Added to every variance. The points are standardised, so it is small in any unit. */
  private static final double RIDGE = 0.003;

  /** A point of less weight is passed over. */
  private static final double NEGLIGIBLE = 1e-4;

  static Moments of(List<float[]> points) {
    return of(points, index -> 1);
  }

  static Moments of(List<float[]> points, IntToDoubleFunction weights) {
    int size = points.get(0).length;
    double total = 0;
    double[] sums = new double[size];
    double[][] products = new double[size][size];
    for (int p = 0; p < points.size(); p++) {
      double weight = weights.applyAsDouble(p);
      if (weight > NEGLIGIBLE) {
        float[] point = points.get(p);
        total += weight;
        for (int i = 0; i < size; i++) {
          double weighted = weight * point[i];
          sums[i] += weighted;
          for (int j = 0; j <= i; j++) {
            products[i][j] += weighted * point[j];
          }
        }
      }
    }
    float[] mean = new float[size];
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      mean[i] = (float) (sums[i] / total);
      for (int j = 0; j <= i; j++) {
        double value = (products[i][j] - sums[i] * sums[j] / total) / total;
        covariance.set(i, j, value);
        covariance.set(j, i, value);
      }
    }
    return new Moments(total, mean, covariance);
  }

  /** The same, whose covariance is {@code keep} times its own and {@code add} times the other's. */
  Moments mixed(double keep, double add, Moments other) {
    DMatrixRMaj sum = covariance.createLike();
    CommonOps_DDRM.add(keep, covariance, add, other.covariance, sum);
    return new Moments(weight, mean, sum);
  }

  /** Its distribution, with this share of a mixture. */
  Gaussian gaussian(double share) {
    int size = mean.length;
    DMatrixRMaj ridged = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.add(RIDGE, ridged, covariance, ridged);
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(ridged)) {
      throw new IllegalStateException("a covariance with a ridge is not positive definite");
    }
    DMatrixRMaj factor = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(factor.data, size);
    float[] whitening = new float[size * (size + 1) / 2];
    double logPeak = Math.log(share);
    int cell = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        whitening[cell++] = (float) factor.get(i, j);
      }
      logPeak += Math.log(factor.get(i, i));
    }
    return new Gaussian(mean, whitening, (float) logPeak);
  }
}
