package io.myostream.learning.evaluation;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.WindowScorer;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Axes that a trained model of gestures drives. */
class GestureAxesTest {
  private static final Control PAIRED =
      Control.of(Map.of("axis.wrist", "wrist-extension - wrist-flexion"));

  @Test
  void scalingAContractionFarBeyondTrainingNeverLowersItsAxis() {
    Fold fold = Split.DEFAULT.lastFold(new SimulatedDataset(1, 8, 200).load("simulated-1"));
    TrainedModel trained =
        Experiment.run(
            fold, TrainingOptions.of("best", Map.of()), new WindowCache(), Progress.NONE);

    try (Classifier model = Classifier.load(trained.onnx())) {
      for (Repetition held : fold.test()) {
        if (held.gesture().startsWith("wrist")) {
          int direction = held.gesture().equals("wrist-extension") ? 1 : -1;
          double before = 0;
          for (float gain : new float[] {0.5f, 1, 1.5f, 2, 3, 5, 10}) {
            double speed = direction * steadySpeed(model, held, gain);
            assertThat(speed).as("%s at %s", held.gesture(), gain).isGreaterThan(before - 0.01);
            before = speed;
          }
          assertThat(before).isGreaterThan(0.95);
        }
      }
    }
  }

  /** The mean over the second half of the contraction. */
  private static double steadySpeed(Classifier model, Repetition held, float gain) {
    Signal signal =
        held.recording().signal().slice((int) held.span().start(), (int) held.span().end());
    for (int c = 0; c < signal.channels(); c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] *= gain;
      }
    }
    DecisionChain chain = new DecisionChain(model, PAIRED);
    List<Float> speeds = new ArrayList<>();
    new WindowScorer(model, PAIRED, "s", signal)
        .playTo(
            signal.length(),
            window -> {
              assertThat(window.faulty()).as("faulty at %s", gain).isFalse();
              speeds.add(requireNonNull(chain.decide(window).axes()).values().get("wrist"));
            });
    return speeds.stream()
        .skip(speeds.size() / 2)
        .mapToDouble(speed -> speed)
        .average()
        .orElseThrow();
  }
}
