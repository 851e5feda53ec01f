package io.myostream.classifier.fit;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows one session's points, and keeps its {@link SessionFit} up to date.
 *
 * <p>Points are averaged in blocks, and steady blocks become {@link Holds}. Until the fit has
 * settled, the movement in progress also counts at once, without being remembered. That is what
 * lets the very first gesture on a turned band be recognised.
 */
final class BandTracker {
  /** A block is steady if its squared step from the last is under this multiple of the noise. */
  private static final float MAX_STEP = 2.8f;

  /** The time constant of the movement in progress, and how many holds it counts as. */
  private static final double RECENT_MS = 120;

  private static final float RECENT_WEIGHT = 0.6f;

  /** A turned placement is in doubt while a distant one costs no more than this above it. */
  private static final float DOUBT_MARGIN = 0.15f;

  /** A settled fit takes this many times as many blocks of a known hold before it is made anew. */
  private static final int SETTLED_PATIENCE = 3;

  /** A point within this share of the noise from rest is nothing else. */
  private static final float CLEAR_REST = 0.8f;

  /** The probation after a long episode, and what each block with no credit adds to it. */
  private static final int MAX_PROBATION = 300;

  private static final int PROBATION_STEP = 30;

  private final FitBasis basis;
  private final Placements placements;
  private final Holds holds;
  private final SessionFit fit;
  private final Credit credit = new Credit();
  private final Episode episode;
  private final int blockWindows;
  private final float recentShare;
  private float[] block;
  private int filled;
  private int rejected;
  private float @Nullable [] lastBlock;
  private float @Nullable [] recent;
  private int blocksSinceFit;

  /** Blocks of movement that must pass without a sign of activity before holds are confirmed. */
  private int probation;

  private int guess;
  private boolean unsure;

  BandTracker(FitBasis basis, boolean ring, double hopMs) {
    this.basis = basis;
    placements = basis.placements(ring);
    holds = new Holds(basis.gestures(), basis.noise());
    fit = new SessionFit(basis, placements, holds);
    blockWindows = (int) Math.max(1, Math.round(FitBasis.BLOCK_MS / hopMs));
    recentShare = (float) -StrictMath.expm1(-hopMs / RECENT_MS);
    block = new float[basis.size()];
    episode = new Episode(basis.noise());
  }

  /** Looks at the next point, and makes its {@link #guess}. It remembers nothing for long. */
  void see(float[] point) {
    if (recent == null || Vectors.squaredDistance(recent, point) > 2 * MAX_STEP * basis.noise()) {
      recent = point.clone();
    } else {
      Vectors.approach(recent, recentShare, point);
    }
    guess = fit.placement();
    unsure = false;
    if (fit.isSettled() || placements.count() == 1) {
      return;
    }
    float[] centred = centred(recent);
    if (isRest(centred)) {
      return;
    }
    Match match = Match.of(basis, placements, centred);
    float floor = TurnSearch.floor(basis);
    float weight =
        RECENT_WEIGHT * TurnSearch.movement(match.toRest() + floor, match.toNearest() + floor);
    float[] costs = new float[placements.count()];
    for (int p = 0; p < costs.length; p++) {
      costs[p] = fit.cost(p) + weight * Vectors.log(match.distances()[p] + floor);
    }
    costs[guess] -= SessionFit.STICKINESS;
    guess = Vectors.least(costs);
    unsure =
        placements.areDistant(guess, fit.placement())
            || (placements.areDistant(guess, 0)
                && (!credit.isCredible() || placements.margin(costs, guess) < DOUBT_MARGIN));
  }

  /**
   * Whether a point lies so near to rest that no placement need be tried. Most live signal does.
   */
  private boolean isRest(float[] centred) {
    return basis.rest() >= 0
        && Vectors.squaredDistance(centred, placements.mean(fit.placement(), basis.rest()))
            < CLEAR_REST * basis.noise();
  }

  /**
   * Learns from the point that it has just seen, once that completes a block.
   *
   * <p>A block with a rejected window counts only if it would pass under the placement that suits
   * it best. Otherwise a band that is turned so far that all is rejected could never be found.
   *
   * @param passesAt whether this window would be accepted if restored from a placement
   */
  void learn(float[] point, boolean wasRejected, IntPredicate passesAt) {
    Vectors.add(block, 1f / blockWindows, point);
    rejected += wasRejected ? 1 : 0;
    if (++filled < blockWindows) {
      return;
    }
    float[] mean = block;
    float[] before = lastBlock;
    boolean suspect = rejected > 0;
    startBlock();
    lastBlock = mean;
    if (before == null) {
      return;
    }
    float step = Vectors.squaredDistance(before, mean) / basis.noise();
    Match match = Match.of(basis, placements, centred(mean));
    if (isActivity(mean, match, step)) {
      if (holds.dropUnconfirmed()) {
        refit();
      }
      return;
    }
    if (step < MAX_STEP && (!suspect || passesAt.test(match.placement()))) {
      remember(mean);
    }
  }

  /**
   * Takes a block. A long rest counts as activity only on probation, since it may then be typing.
   */
  private boolean isActivity(float[] mean, Match match, float step) {
    episode.add(mean);
    boolean moves = match.gesture() != basis.rest();
    if (moves) {
      credit.add(basis, placements, match, step);
      probation =
          credit.isEmpty()
              ? Math.min(MAX_PROBATION, probation + PROBATION_STEP)
              : Math.max(0, probation - 1);
    }
    if (episode.isLong() && (moves || probation > 0)) {
      probation = MAX_PROBATION;
      return true;
    }
    return moves && credit.isEmpty();
  }

  /** A new hold is fitted at once. A long one hardly changes, and can wait. */
  private void remember(float[] mean) {
    Holds.Hold hold = holds.add(mean);
    blocksSinceFit++;
    float patience = fit.isSettled() && hold.isConfirmed() ? SETTLED_PATIENCE : 1;
    if (fit.isDoubted() || blocksSinceFit >= patience * hold.blocks / 2) {
      refit();
    }
    if (fit.isSettled() && credit.isFull() && probation == 0) {
      holds.confirm();
    }
  }

  private void refit() {
    blocksSinceFit = 0;
    fit.update();
  }

  /** Forgets the block in progress, as after a gap or a bad window. The holds stay. */
  void interrupt() {
    startBlock();
    lastBlock = null;
    recent = null;
    guess = fit.placement();
    unsure = false;
  }

  private void startBlock() {
    block = new float[basis.size()];
    filled = 0;
    rejected = 0;
  }

  /** A point with the gain taken out, in a new array. */
  float[] withoutGain(float[] point) {
    float[] plain = point.clone();
    Vectors.add(plain, -fit.logGain(), basis.gainDirection());
    return plain;
  }

  private float[] centred(float[] point) {
    float[] centred = withoutGain(point);
    Vectors.add(centred, -1, fit.means().offset());
    return centred;
  }

  /** The likeliest placement, with the last point that it saw. */
  int guess() {
    return guess;
  }

  SessionFit fit() {
    return fit;
  }

  FitStatus.State state() {
    if (unsure || fit.isDoubted()) {
      return FitStatus.State.SEARCHING;
    }
    return fit.isSettled() ? FitStatus.State.SETTLED : FitStatus.State.SETTLING;
  }
}
