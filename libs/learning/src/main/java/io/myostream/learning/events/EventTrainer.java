package io.myostream.learning.events;

import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import io.myostream.learning.torch.Descent;
import io.myostream.learning.torch.TorchNetwork;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Envelopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Trains a network to tell the end of each gesture from everything else. Nearly all of the
 * background is easy, so between rounds it searches for the windows that the network takes for a
 * gesture, and shows those more often. The same seed gives the same weights.
 */
public final class EventTrainer {
  private static final int ROUNDS = 8;
  private static final int GESTURES_PER_BATCH = 56;
  private static final int NEAR_MISSES_PER_BATCH = 24;
  private static final int BACKGROUND_PER_BATCH = 48;
  private static final double HARD_SHARE = 0.5;

  /** A search scores this many batches of background for each step of a round. */
  private static final double SEARCH_EFFORT = 0.75;

  private static final double KEPT_SHARE = 0.02;
  private static final double MOMENTUM = 0.9;
  private static final double L2 = 1e-4;
  private static final double WARM_UP_SHARE = 0.05;

  /** Correlations vary about this much less than the logarithms of levels do. */
  private static final double CORRELATION_SCALE = 1.5;

  private record Scored(long seed, float none) {}

  private final EventData data;
  private final EventSampler sampler;
  private final SplittableRandom random;
  private final int size;
  private final int outputs;
  private final int backgroundPerBatch;
  private final float[] batch;
  private final List<Long> hard = new ArrayList<>();

  /** A trainer for data whose channels may form a ring. */
  public EventTrainer(EventData data, boolean ring, long seed) {
    this.data = data;
    sampler = new EventSampler(data, ring);
    random = new SplittableRandom(seed);
    size = data.recipe().tensorSize();
    outputs = data.gestures().size();
    backgroundPerBatch = data.background().isEmpty() ? 0 : BACKGROUND_PER_BATCH;
    batch = new float[(GESTURES_PER_BATCH + NEAR_MISSES_PER_BATCH + BACKGROUND_PER_BATCH) * size];
  }

  /** The start of a network: steps by values, which are near 0 whatever the signal's unit. */
  public Node input() {
    int channels = data.recipe().channels();
    int width = Envelopes.ROWS * channels;
    float[] centre = new float[width];
    float[] scale = new float[width];
    Arrays.fill(centre, 0, channels, sampler.meanLevel());
    Arrays.fill(scale, (float) CORRELATION_SCALE);
    Arrays.fill(scale, 0, channels, 1);
    Node steps = Node.input(data.recipe().shape(), random.nextLong()).reshape(data.steps(), width);
    return steps
        .minus(steps.constant(new Weights(Weights.Kind.CONSTANT, centre, width)))
        .times(steps.constant(new Weights(Weights.Kind.CONSTANT, scale, width)));
  }

  /** Leaves a graph on {@link #input} with the weights of its last step. */
  public void train(String name, Node logits, int steps, double rate, Progress progress) {
    Random dropout = new Random(random.nextLong());
    int perRound = Math.max(1, steps / ROUNDS);
    try (TorchNetwork network = new TorchNetwork(new Graph(logits))) {
      for (int round = 0; round < ROUNDS; round++) {
        if (round > 0 && backgroundPerBatch > 0) {
          search(network, (int) Math.ceil(SEARCH_EFFORT * perRound));
        }
        double loss = 0;
        for (int step = 0; step < perRound; step++) {
          double done = (round + (step + 0.5) / perRound) / ROUNDS;
          double now = rate * Math.min(done / WARM_UP_SHARE, (1 + Math.cos(Math.PI * done)) / 2);
          loss +=
              network.train(
                  batch,
                  fillBatch(),
                  new Descent(Descent.Optimizer.ADAM, now, MOMENTUM, L2),
                  dropout);
          progress.update(done, name + ", round " + (round + 1));
        }
        if (!Double.isFinite(loss)) {
          throw new InvalidInputException(
              "the loss of " + name + " diverged; lower the learning rate with the setting rate",
              Remedy.LOWER_LEARNING_RATE);
        }
        if (!progress.goesOnAfter(new Epoch(name, round + 1, loss / perRound, null, null))) {
          break;
        }
      }
      network.store();
    }
  }

  /** Draws a batch, and returns its targets. */
  private float[] fillBatch() {
    int count = batch.length / size;
    float[] targets = new float[count * outputs];
    for (int i = 0; i < count; i++) {
      int label = i < GESTURES_PER_BATCH ? random.nextInt(outputs - 1) : outputs - 1;
      float[] window;
      if (i < GESTURES_PER_BATCH) {
        window = sampler.gesture(label, random);
      } else if (i < count - backgroundPerBatch) {
        window = sampler.nearMiss(random);
      } else {
        boolean again = !hard.isEmpty() && random.nextDouble() < HARD_SHARE;
        window =
            sampler.background(
                again ? hard.get(random.nextInt(hard.size())) : random.nextLong(), random);
      }
      System.arraycopy(window, 0, batch, i * size, size);
      targets[i * outputs + label] = 1f / count;
    }
    return targets;
  }

  private void search(TorchNetwork network, int batches) {
    List<Scored> scored = new ArrayList<>();
    long[] seeds = new long[batch.length / size];
    for (int b = 0; b < batches; b++) {
      for (int i = 0; i < seeds.length; i++) {
        seeds[i] = random.nextLong();
        System.arraycopy(sampler.background(seeds[i], random), 0, batch, i * size, size);
      }
      float[] logs = network.logProbabilities(batch);
      for (int i = 0; i < seeds.length; i++) {
        scored.add(new Scored(seeds[i], logs[(i + 1) * outputs - 1]));
      }
    }
    scored.stream()
        .sorted(Comparator.comparingDouble(Scored::none))
        .limit((long) Math.ceil(KEPT_SHARE * scored.size()))
        .forEach(one -> hard.add(one.seed()));
  }
}
