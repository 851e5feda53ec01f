package io.myostream.classifier.fit;

/**
 * How one point compares with the trained gestures under every placement.
 *
 * @param distances the squared distance to the nearest gesture, for each placement; not copied
 * @param placement where that is least
 * @param gesture the nearest gesture there
 * @param toRest the least squared distance to rest; infinite if the model has no rest
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Match(float[] distances, int placement, int gesture, float toRest) {
  static Match of(FitBasis basis, Placements placements, float[] point) {
    float[] projected = placements.project(point);
    float length = Vectors.dot(point, point);
    float[] distances = new float[placements.count()];
    float[] toGesture = new float[basis.gestures()];
    int best = 0;
    int gesture = 0;
    float toRest = Float.POSITIVE_INFINITY;
    for (int p = 0; p < distances.length; p++) {
      placements.distancesAt(p, projected, length, toGesture);
      int nearest = Vectors.least(toGesture);
      distances[p] = toGesture[nearest];
      if (p == 0 || distances[p] < distances[best]) {
        best = p;
        gesture = nearest;
      }
      if (basis.rest() >= 0 && toGesture[basis.rest()] < toRest) {
        toRest = toGesture[basis.rest()];
      }
    }
    return new Match(distances, best, gesture, toRest);
  }

  /** The least of the distances. */
  float toNearest() {
    return distances[placement];
  }
}
