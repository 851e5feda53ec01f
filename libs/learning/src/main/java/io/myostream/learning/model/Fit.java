package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A trained graph.
 *
 * @param logits one per gesture
 * @param members of an ensemble, the logits of each member alone, so that they can be scored too
 * @param unseen what to calibrate its probabilities on. Finding that may cost another fit.
 * @param metadata what its file must hold for another model to start from it
 */
public record Fit(
    Node logits,
    Map<String, Node> members,
    Supplier<Optional<Unseen>> unseen,
    Map<String, String> metadata) {

  /**
   * What to calibrate on: the fitted graph or one fitted the same way, and windows that it did not
   * learn from.
   */
  public record Unseen(Node logits, Examples examples) {}

  /** A model that is no ensemble. */
  public Fit(Node logits, Supplier<Optional<Unseen>> unseen) {
    this(logits, Map.of(), unseen, Map.of());
  }
}
