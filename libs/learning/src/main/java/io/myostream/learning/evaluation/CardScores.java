package io.myostream.learning.evaluation;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The test scores that a card carries. Which they are depends on the model's task. */
final class CardScores {
  private CardScores() {}

  static Map<String, Double> of(ModelCard card, List<Prediction> predictions) {
    return switch (card.task()) {
      case GESTURES, EVENTS, AXES -> ofGestures(card.gestures(), predictions);
    };
  }

  private static Map<String, Double> ofGestures(
      List<String> gestures, List<Prediction> predictions) {
    Scores scores = Scores.of(gestures, predictions);
    Map<String, Double> figures =
        new HashMap<>(
            Map.of(
                "accuracy", scores.accuracy(),
                "accuracyLow", scores.accuracyLow(),
                "accuracyHigh", scores.accuracyHigh(),
                "macroF1", scores.macroF1(),
                "calibrationError", Prediction.calibrationError(predictions)));
    predictions.stream()
        .filter(one -> !Decision.isRest(one.predicted()))
        .mapToDouble(Prediction::confidence)
        .average()
        .ifPresent(mean -> figures.put(ModelCard.CONFIDENCE, mean));
    return figures;
  }
}
