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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Trains a graph by gradient descent. The same seed gives the same weights. */
public final class Trainer {
  private static final int VALIDATION_BATCH = 128;

  private final Training settings;
  private final Augmentation augmentation;
  private final Random random;
  private final Progress progress;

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

  /**
   * Leaves the graph with the weights of its best epoch, or of the last if there is no validation.
   *
   * @param logits per gesture, or per step and gesture; then every step is taught the label
   */
  public void train(String name, Node logits, Examples training, @Nullable Examples validation) {
    try (TorchNetwork network = new TorchNetwork(new Graph(logits))) {
      double bestLoss = Double.POSITIVE_INFINITY;
      int bestEpoch = 0;
      for (int number = 1; number <= settings.epochs(); number++) {
        String activity = name + ", epoch " + number;
        Progress part = progress.step(number - 1, settings.epochs());
        double loss = runEpoch(network, logits, training, done -> part.update(done, activity));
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
        if (!progress.goesOnAfter(epoch)
            || (settings.patience() > 0 && number - bestEpoch >= settings.patience())) {
          break;
        }
      }
    }
  }

  /** Returns the mean loss, which is not finite if training has diverged. */
  private double runEpoch(
      TorchNetwork network, Node logits, Examples examples, DoubleConsumer done) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, examples.size()).boxed().toList());
    Collections.shuffle(order, random);
    double[] weights = gestureWeights(examples);
    float[] window = new float[examples.recipe().tensorSize()];
    int steps = logits.size() / weights.length;
    // Batches of equal size: a very small last one would disturb the weights and batch norms.
    int batches = Math.max(1, Math.round((float) order.size() / settings.batch()));
    double sum = 0;
    for (int b = 0; b < batches && Double.isFinite(sum); b++) {
      List<Integer> chosen =
          order.subList(share(order.size(), b, batches), share(order.size(), b + 1, batches));
      float[] batch = new float[chosen.size() * window.length];
      float[] targets = new float[chosen.size() * logits.size()];
      for (int i = 0; i < chosen.size(); i++) {
        if (augmentation.equals(Augmentation.NONE)) {
          examples.copy(chosen.get(i), batch, i * window.length);
        } else {
          examples.copy(chosen.get(i), window, 0);
          augmentation.apply(
              window, examples.recipe().channels(), batch, i * window.length, random);
        }
        int gesture = examples.get(chosen.get(i)).gesture();
        for (int step = 0; step < steps; step++) {
          targets[(i * steps + step) * weights.length + gesture] =
              (float) (weights[gesture] / chosen.size() / steps);
        }
      }
      sum += network.train(batch, targets, settings.descent(), random);
      done.accept((b + 1.0) / batches);
    }
    return sum / batches;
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
    double loss = 0;
    int right = 0;
    int batches = (examples.size() + VALIDATION_BATCH - 1) / VALIDATION_BATCH;
    for (int b = 0; b < batches; b++) {
      int from = share(examples.size(), b, batches);
      int count = share(examples.size(), b + 1, batches) - from;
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
        loss -= weights[gesture] * mean[gesture];
        right += Classifier.top(mean) == gesture ? 1 : 0;
      }
    }
    return new Epoch(
        name, number, trainingLoss, loss / examples.size(), (double) right / examples.size());
  }

  private static int share(int total, int parts, int of) {
    return (int) ((long) total * parts / of);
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
