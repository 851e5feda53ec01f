package io.myostream.learning.training;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.torch.TorchNetwork;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Trains a graph by gradient descent. The same seed gives the same weights. */
public final class Trainer {
  private static final int VALIDATION_BATCH = 128;

  /**
   * With no validation to pick an epoch by, the rate falls to 0 over this last share of the
   * updates.
   */
  private static final double ANNEALED_SHARE = 0.3;

  /**
   * The validation loss is the least under these, since the model's temperature is fitted later.
   * Otherwise a network that grows overconfident would be stopped while it still gains.
   */
  private static final double[] TEMPERATURES = {1, 1.5, 2, 3, 4, 6};

  private final Training settings;
  private final Augmentation augmentation;
  private final Random random;
  private final Progress progress;

  /**
   * How a training ended.
   *
   * @param epochs the number of the epoch whose weights were kept
   * @param pruned whether its progress ended it
   */
  public record Result(int epochs, boolean pruned) {}

  /** A trainer for one network. */
  public Trainer(Training settings, Augmentation augmentation, long seed, Progress progress) {
    this.settings = settings;
    this.augmentation = augmentation;
    this.random = new Random(seed);
    this.progress = progress;
  }

  /** Trains on these examples, and returns those that it held out to stop early, if any. */
  public Optional<Examples> train(String name, Node logits, Examples examples) {
    Optional<Examples.HeldOut> held =
        settings.patience() == 0 ? Optional.empty() : examples.holdOut();
    train(
        name,
        logits,
        held.map(Examples.HeldOut::training).orElse(examples),
        held.map(Examples.HeldOut::validation).orElse(null));
    return held.map(Examples.HeldOut::validation);
  }

  /** The same as {@link #run}, for up to the epochs of the settings. */
  public void train(String name, Node logits, Examples training, @Nullable Examples validation) {
    run(name, logits, training, validation, settings.epochs());
  }

  /**
   * Leaves the graph with the weights of its best epoch, or of the last if there is no validation.
   *
   * @param logits per gesture, or per step and gesture; then every step is taught the label
   */
  public Result run(
      String name, Node logits, Examples training, @Nullable Examples validation, int epochs) {
    Batches batches = new Batches(training.size(), settings.batch(), random);
    int steps = settings.epochSteps() > 0 ? settings.epochSteps() : batches.perPass();
    double[] weights = gestureWeights(training);
    try (TorchNetwork network = new TorchNetwork(new Graph(logits))) {
      double bestLoss = Double.POSITIVE_INFINITY;
      int bestEpoch = 0;
      for (int number = 1; number <= epochs; number++) {
        double loss = 0;
        for (int step = 0; step < steps && Double.isFinite(loss); step++) {
          double done = (number - 1 + (step + 0.5) / steps) / epochs;
          double rateShare = validation == null ? Math.min(1, (1 - done) / ANNEALED_SHARE) : 1;
          loss += update(network, logits, training, batches.next(), weights, rateShare) / steps;
          progress.update(done, name + ", epoch " + number);
        }
        Epoch epoch =
            validation == null
                ? new Epoch(name, number, loss, null, null)
                : validate(network, logits, validation, name, number, loss);
        Double validationLoss = epoch.validationLoss();
        if (!Double.isFinite(loss)
            || (validationLoss != null && !Double.isFinite(validationLoss))) {
          throw new InvalidInputException(
              "the loss of "
                  + name
                  + " diverged in epoch "
                  + number
                  + "; lower the learning rate, now "
                  + Numbers.plain(settings.rate())
                  + ", with the setting rate",
              Remedy.LOWER_LEARNING_RATE);
        }
        if (validationLoss == null || validationLoss < bestLoss) {
          bestLoss = requireNonNullElse(validationLoss, bestLoss);
          bestEpoch = number;
          network.store();
        }
        if (!progress.goesOnAfter(epoch)) {
          return new Result(bestEpoch, true);
        }
        if (settings.patience() > 0 && number - bestEpoch >= settings.patience()) {
          break;
        }
      }
      return new Result(bestEpoch, false);
    }
  }

  /** Returns the loss, which is not finite if training has diverged. */
  private double update(
      TorchNetwork network,
      Node logits,
      Examples examples,
      List<Integer> chosen,
      double[] weights,
      double rateShare) {
    float[] window = new float[examples.recipe().tensorSize()];
    int steps = logits.size() / weights.length;
    float[] batch = new float[chosen.size() * window.length];
    float[] targets = new float[chosen.size() * logits.size()];
    for (int i = 0; i < chosen.size(); i++) {
      if (augmentation.equals(Augmentation.NONE)) {
        examples.copy(chosen.get(i), batch, i * window.length);
      } else {
        examples.copy(chosen.get(i), window, 0);
        augmentation.apply(window, examples.recipe().channels(), batch, i * window.length, random);
      }
      int gesture = examples.get(chosen.get(i)).gesture();
      for (int step = 0; step < steps; step++) {
        targets[(i * steps + step) * weights.length + gesture] =
            (float) (weights[gesture] / chosen.size() / steps);
      }
    }
    return network.train(batch, targets, settings.descent(rateShare), random);
  }

  private Epoch validate(
      TorchNetwork network,
      Node logits,
      Examples examples,
      String name,
      int number,
      double trainingLoss) {
    double[] weights = gestureWeights(examples);
    int size = examples.recipe().tensorSize();
    int steps = logits.size() / weights.length;
    double[] losses = new double[TEMPERATURES.length];
    int right = 0;
    int batches = (examples.size() + VALIDATION_BATCH - 1) / VALIDATION_BATCH;
    for (int b = 0; b < batches; b++) {
      int from = Batches.boundary(examples.size(), b, batches);
      int count = Batches.boundary(examples.size(), b + 1, batches) - from;
      float[] batch = new float[count * size];
      for (int i = 0; i < count; i++) {
        examples.copy(from + i, batch, i * size);
      }
      float[] logs = network.logProbabilities(batch);
      for (int i = 0; i < count; i++) {
        float[] mean = new float[weights.length];
        for (int k = 0; k < logits.size(); k++) {
          mean[k % mean.length] += logs[i * logits.size() + k] / (float) steps;
        }
        int gesture = examples.get(from + i).gesture();
        for (int t = 0; t < losses.length; t++) {
          losses[t] += weights[gesture] * crossEntropy(mean, gesture, TEMPERATURES[t]);
        }
        right += Classifier.top(mean) == gesture ? 1 : 0;
      }
    }
    return new Epoch(
        name,
        number,
        trainingLoss,
        Arrays.stream(losses).min().orElseThrow() / examples.size(),
        (double) right / examples.size());
  }

  private static double crossEntropy(float[] logits, int gesture, double temperature) {
    double top = logits[Classifier.top(logits)];
    double sum = 0;
    for (float logit : logits) {
      sum += Math.exp((logit - top) / temperature);
    }
    return Math.log(sum) - (logits[gesture] - top) / temperature;
  }

  /** Each gesture's weight in the loss. Over all windows they average 1. */
  private double[] gestureWeights(Examples examples) {
    int[] counts = examples.counts();
    return Arrays.stream(counts)
        .mapToDouble(
            count ->
                settings.balance()
                    ? (double) examples.size() / counts.length / Math.max(1, count)
                    : 1)
        .toArray();
  }
}
