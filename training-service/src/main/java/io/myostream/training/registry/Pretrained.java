package io.myostream.training.registry;

import io.myostream.classifier.ModelCard;
import io.myostream.schemas.ModelEntry;

/** Tells a model that is meant for strangers from one wearer's own. */
public final class Pretrained {
  /** The score by which the card of an uploaded file says how many people it pooled. */
  private static final String POOLED_SUBJECTS = "pooledSubjects";

  private Pretrained() {}

  /** Whether a model was pre-trained on several people, by a job or elsewhere. */
  public static boolean is(ModelEntry model) {
    try {
      return !model.getPooledSubjects().isEmpty()
          || ModelCard.fromJson(model.getCard()).scores().containsKey(POOLED_SUBJECTS);
    } catch (IllegalArgumentException laterRelease) {
      return false;
    }
  }
}
