package io.myostream.classifier.fit;

/**
 * What self-fitting expects before it has evidence. A cost is in the units of {@link TurnSearch}:
 * one held gesture that fits a placement twice as closely is worth about 0.6.
 *
 * @param moveCost of any placement but that of training
 * @param turnCost added for each whole way round the ring
 * @param mirrorCost added for a mirrored band
 * @param offsetStiffness how many holds the belief that the gestures share no offset counts as
 * @param meanStiffness how many holds a gesture's trained mean counts as
 * @param maxShift no mean moves further than this many times the root of the spread
 * @param modelWeight of the model's own logits in the fitted ones
 * @param fittedWeight of a discriminant on the fitted means
 * @param trainedWeight of one on the trained means, which is subtracted
 */
record Priors(
    float moveCost,
    float turnCost,
    float mirrorCost,
    float offsetStiffness,
    float meanStiffness,
    float maxShift,
    float modelWeight,
    float fittedWeight,
    float trainedWeight) {
  /** For the person whom the model was trained on. Unmoved means leave its logits as they are. */
  static final Priors WEARER = new Priors(0.1f, 1.2f, 0.35f, 4, 1.5f, 4, 1, 0.5f, 0.5f);

  /** For them with the band turned. The model itself is then misled by its electrodes' gains. */
  static final Priors TURNED = new Priors(0.1f, 1.2f, 0.35f, 1, 1, 8, 0.3f, 2, 0.3f);

  /** For someone whom it has never seen. */
  static final Priors STRANGER = new Priors(0, 0.6f, 0.35f, 0.8f, 0.8f, 4, 0.5f, 1, 0.2f);

  /** The least turn, as a share of the ring, that brings electrodes onto each other's muscles. */
  private static final float MIN_TURNED = 0.07f;

  /** The priors for the class means, once the placement is chosen. */
  Priors at(Placements placements, int placement) {
    boolean turned =
        placements.areOpposite(placement, 0) || placements.apart(placement, 0) > MIN_TURNED;
    return turned && equals(WEARER) ? TURNED : this;
  }

  /** The cost of a placement before any evidence. */
  float cost(Placements placements, int placement) {
    return placement == 0
        ? 0
        : moveCost
            + turnCost * placements.apart(placement, 0)
            + (placements.areOpposite(placement, 0) ? mirrorCost : 0);
  }
}
