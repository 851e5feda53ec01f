package io.myostream.learning.evaluation;

import io.myostream.learning.events.EventScores;
import java.util.List;

/**
 * What came of training a model of brief gestures.
 *
 * @param scores on its fold's test side, which may be empty
 * @param warnings what the user should know, such as the repetitions that held no gesture
 */
public record EventResult(EventScores scores, List<String> warnings) {
  public EventResult {
    warnings = List.copyOf(warnings);
  }
}
