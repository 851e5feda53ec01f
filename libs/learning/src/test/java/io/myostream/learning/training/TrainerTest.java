package io.myostream.learning.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Classifier;
import io.myostream.learning.Wearers;
import io.myostream.learning.data.Examples;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import io.myostream.learning.model.Fit;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Settings;
import io.myostream.learning.torch.Descent;
import io.myostream.learning.torch.TorchNetwork;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of training a network, on simulated signal. */
class TrainerTest {
  private static final Model MLP =
      TrainingOptions.of("mlp", Map.of("features", "MAV,WL", "batch", "16")).architecture();
  private static final Examples EXAMPLES = Wearers.examples(Wearers.usual(), MLP, "32");

  private static Node network() {
    return Scaling.Z_SCORE.fit(EXAMPLES).applyTo(Node.input(EXAMPLES.recipe().shape(), 1)).dense(3);
  }

  private static float[] weights(Node logits) {
    return new Graph(logits)
        .weights().stream().filter(Weights::isLearned).findFirst().orElseThrow().values().clone();
  }

  @Test
  void theBestEpochsWeightsAreKept() {
    // With the features of another gesture, the validation data does worse with each epoch.
    Examples contrary =
        EXAMPLES.changed(
            (example, tensor) -> {
              float[] other = new float[tensor.length];
              EXAMPLES.copy(
                  IntStream.range(0, EXAMPLES.size())
                      .filter(e -> EXAMPLES.get(e).gesture() != example.gesture())
                      .findFirst()
                      .orElseThrow(),
                  other,
                  0);
              return other;
            });
    Training settings = Training.adam(0.05, 16, 6, 6);
    Node longer = network();
    Node shorter = network();

    Trainer.Result result =
        new Trainer(settings, Augmentation.NONE, 0, Progress.NONE)
            .run("a", longer, EXAMPLES, contrary, 6);
    new Trainer(settings, Augmentation.NONE, 0, Progress.NONE)
        .run("a", shorter, EXAMPLES, contrary, result.epochs());

    assertThat(result.epochs()).isLessThan(6);
    assertThat(weights(longer)).isEqualTo(weights(shorter)).isNotEqualTo(weights(network()));
  }

  @Test
  void aNetworkLearnsWhatOnlyItsHeldOutRepetitionsShow() {
    // In the last repetition, which is held out, the gestures look as they do nowhere else.
    Examples odd =
        EXAMPLES.changed(
            (example, tensor) -> {
              if (example.repetition().span().repetition() == 5) {
                Arrays.fill(tensor, 0);
                tensor[example.gesture()] = -500;
              }
              return tensor;
            });
    Model slow = Settings.change(MLP, Map.of("epoch-steps", "60", "epochs", "3"));

    Fit fit = slow.fit(odd, 0, Progress.NONE);

    Fit.Unseen unseen = fit.unseen().get().orElseThrow();
    assertThat(unseen.examples().stream())
        .allMatch(one -> one.repetition().span().repetition() == 5);
    assertThat(accuracy(fit.logits(), unseen.examples())).isEqualTo(1);
    assertThat(accuracy(unseen.logits(), unseen.examples())).isLessThan(1);
  }

  @ParameterizedTest
  @CsvSource({"true,0.28,0.39", "false,0.7,0.9"})
  void balanceMakesACommonGestureNoLikelier(boolean balance, double least, double most) {
    Examples blank =
        EXAMPLES
            .changed((example, tensor) -> new float[tensor.length])
            .repeated(example -> example.gesture() == 0 ? 8 : 1);
    Node logits = Node.input(EXAMPLES.recipe().shape(), 1).dense(3);
    new Trainer(
            new Training(Descent.Optimizer.ADAM, 0.05, 0.9, 0, 64, 10, 0, balance, Scaling.Z_SCORE),
            Augmentation.NONE,
            0,
            Progress.NONE)
        .train("a", logits, blank);
    try (TorchNetwork network = new TorchNetwork(new Graph(logits))) {
      assertThat(Math.exp(network.logProbabilities(new float[EXAMPLES.recipe().tensorSize()])[0]))
          .isBetween(least, most);
    }
  }

  @Test
  void anEpochHasTheSetNumberOfUpdates() {
    int[] updates = {0};
    Settings.change(MLP, Map.of("epoch-steps", "7", "epochs", "3", "patience", "0"))
        .fit(EXAMPLES, 0, (fraction, activity) -> updates[0]++);
    assertThat(updates[0]).isEqualTo(21);
  }

  @Test
  void augmentationFlipsAndShiftsRoundBothAxes() {
    float[] window = {1, 2, 3, 4, 5, 6};
    Function<Augmentation, Set<String>> seen =
        augmentation -> {
          Random random = new Random(0);
          float[] out = new float[6];
          return IntStream.range(0, 100)
              .mapToObj(
                  draw -> {
                    augmentation.apply(window, 2, out, 0, random);
                    return Arrays.toString(out).replaceAll("\\.0|\\D", "");
                  })
              .collect(Collectors.toSet());
        };
    assertThat(seen.apply(new Augmentation(true, 0, 0))).containsOnly("123456", "321654");
    assertThat(seen.apply(new Augmentation(false, 1, 0)))
        .containsOnly("123456", "312645", "231564");
    assertThat(seen.apply(new Augmentation(false, 0, 1))).containsOnly("123456", "456123");
  }

  private static double accuracy(Node logits, Examples examples) {
    try (TorchNetwork network = new TorchNetwork(new Graph(logits))) {
      float[] tensor = new float[examples.recipe().tensorSize()];
      return IntStream.range(0, examples.size())
          .map(
              e -> {
                examples.copy(e, tensor, 0);
                return Classifier.top(network.logProbabilities(tensor)) == examples.get(e).gesture()
                    ? 1
                    : 0;
              })
          .average()
          .orElseThrow();
    }
  }
}
