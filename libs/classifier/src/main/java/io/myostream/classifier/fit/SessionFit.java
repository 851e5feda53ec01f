package io.myostream.classifier.fit;

/**
 * What one session's holds say about the placement, the gain and the class means.
 *
 * <p>If the latest holds fit a distant placement much better than the present one, the band has
 * moved in mid-session, and the earlier holds are forgotten.
 */
final class SessionFit {
  /** A placement must cost this much less than the present one to replace it. */
  static final float STICKINESS = 0.03f;

  /** The fit is settled once every distant placement costs this much more. */
  private static final float SETTLED_MARGIN = 0.5f;

  private static final int SETTLED_MOVEMENTS = 3;

  /** What the latest holds must gain to overthrow confirmed ones, and unconfirmed ones. */
  private static final float CONFIRMED_CHANGE_COST = 0.8f;

  private static final float CHANGE_COST = 0.2f;

  /** A smaller log gain may be a change of effort, and counts as none. */
  private static final float MIN_LOG_GAIN = 0.25f;

  static final float MAX_GAIN = 4;
  private static final float MAX_LOG_GAIN = (float) StrictMath.log(MAX_GAIN);

  /** How many holds the belief that the gain is as in training counts as. */
  private static final float GAIN_STIFFNESS = 1;

  private final FitBasis basis;
  private final Placements placements;
  private final Holds holds;
  private float[] costs = {};
  private ClassMeans means;
  private int placement;
  private float logGain;
  private boolean settled;
  private boolean doubted;

  /** It reads the holds at each {@link #update}. */
  SessionFit(FitBasis basis, Placements placements, Holds holds) {
    this.basis = basis;
    this.placements = placements;
    this.holds = holds;
    means = fit();
  }

  /** Fits the holds as they are now. */
  void update() {
    means = fit();
  }

  private ClassMeans fit() {
    Clusters clusters = Clusters.of(holds, basis, logGain);
    TurnSearch search = new TurnSearch(basis, placements, clusters);
    if (dropsOutdated(search)) {
      clusters = Clusters.of(holds, basis, logGain);
      search = new TurnSearch(basis, placements, clusters);
    }
    costs = search.costs(holds.size());
    for (int p = 0; p < costs.length; p++) {
      costs[p] += basis.priors().cost(placements, p);
    }
    int best = Vectors.least(costs);
    if (holds.size() == 0 || costs[best] < costs[placement] - STICKINESS) {
      placement = best;
    }
    ClassMeans fitted = new ClassMeans(basis, placements, placement, clusters);
    float weight = clusters.totalWeight();
    float seen = (fitted.residualGain() + weight * logGain) / (weight + GAIN_STIFFNESS);
    float evident =
        Math.abs(seen) < MIN_LOG_GAIN ? 0 : Math.max(-MAX_LOG_GAIN, Math.min(MAX_LOG_GAIN, seen));
    if (evident != logGain) {
      logGain = evident;
      fitted = new ClassMeans(basis, placements, placement, Clusters.of(holds, basis, logGain));
    }
    int movements = basis.gestures() - (basis.rest() < 0 ? 0 : 1);
    settled =
        !doubted
            && placements.margin(costs, placement) > SETTLED_MARGIN
            && fitted.movementsSeen() >= Math.min(SETTLED_MOVEMENTS, movements);
    return fitted;
  }

  /** Looks for a moment since which the band has sat elsewhere, and forgets the holds before it. */
  private boolean dropsOutdated(TurnSearch search) {
    float most = 0;
    int since = 0;
    for (int latest = 1; latest < holds.size(); latest++) {
      float[] recent = search.costs(latest);
      for (int p = 0; p < recent.length; p++) {
        float gain = recent[placement] - recent[p];
        if (gain > most && placements.areDistant(p, placement)) {
          gain -= basis.priors().cost(placements, p);
          since = gain > most ? latest : since;
          most = Math.max(most, gain);
        }
      }
    }
    boolean confirmed = holds.anyConfirmed();
    // A stranger's gestures fit too loosely for a few of them to outweigh the others.
    float needed =
        confirmed ? CONFIRMED_CHANGE_COST : basis.pooled() ? Float.MAX_VALUE : CHANGE_COST;
    doubted = confirmed && most > needed / 2;
    if (most > needed) {
      holds.keepLatest(since);
    }
    return most > needed;
  }

  /** The likeliest placement. */
  int placement() {
    return placement;
  }

  /** The cost of a placement, with its prior. */
  float cost(int other) {
    return costs[other];
  }

  /** The logarithm of how much larger the signal is than in training. */
  float logGain() {
    return logGain;
  }

  ClassMeans means() {
    return means;
  }

  /** Whether several movements agree on the placement. */
  boolean isSettled() {
    return settled;
  }

  /** Whether the latest holds speak against a placement that had been confirmed. */
  boolean isDoubted() {
    return doubted;
  }
}
