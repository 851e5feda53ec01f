package io.myostream.learning.training;

import static io.myostream.learning.training.Amplitudes.constant;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.graph.Weights;
import io.myostream.learning.torch.Descent;
import io.myostream.learning.torch.TorchNetwork;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * Trains a network of axes whose output cannot fall when a contraction is scaled up.
 *
 * <p>The hidden layers see only the log of the {@linkplain Amplitudes pattern}, which scaling does
 * not change. For each axis they choose a reach, an offset and a positive slope, and the output is
 *
 * <pre>rest + reach * sigmoid(slope * log(effort) + offset)</pre>
 *
 * <p>Whatever the weights, more effort moves it further from rest in the same direction.
 */
public final class AxisTrainer {
  /** Added to the pattern before its log, so that the noise of quiet channels counts for little. */
  private static final float PATTERN_FLOOR = 0.1f;

  /** The effort gets this share of the pattern's noise. */
  private static final double EFFORT_NOISE_SHARE = 0.4;

  private static final float MIN_SLOPE = 0.5f;
  private static final float SLOPE_RANGE = 3.5f;
  private static final int MIN_EPOCH_STEPS = 15;
  private static final int MAX_EPOCH_STEPS = 200;
  private static final double WARM_UP_SHARE = 0.05;
  private static final double MOMENTUM = 0.9;

  /** The last layer starts small, so that every pattern starts with the same curve. */
  private static final double HEAD_SCALE = 0.1;

  private final AxisExamples examples;
  private final Amplitudes amplitudes;
  private final float[] rests;
  private final float[] spreads;

  /** For each window the log pattern and then the log effort, standardised. */
  private final float[][] inputs;

  private final float[] offsets;
  private final float[] factors;

  /** A trainer on these examples. */
  public AxisTrainer(AxisExamples examples, TrainedAxes axes) {
    this.examples = examples;
    amplitudes = new Amplitudes(examples);
    rests = axes.rests();
    spreads = new float[rests.length];
    for (int axis = 0; axis < spreads.length; axis++) {
      spreads[axis] = (float) deviation(examples.targets(axis));
    }
    inputs = examples.items().stream().map(item -> logs(item.tensor())).toArray(float[][]::new);
    offsets = new float[inputs[0].length];
    factors = new float[offsets.length];
    for (int i = 0; i < offsets.length; i++) {
      int column = i;
      double[] values = Arrays.stream(inputs).mapToDouble(row -> row[column]).toArray();
      double deviation = deviation(values);
      offsets[i] = (float) Arrays.stream(values).average().orElseThrow();
      factors[i] = deviation > 1e-4 ? (float) (1 / deviation) : 0;
      for (float[] row : inputs) {
        row[i] = (row[i] - offsets[i]) * factors[i];
      }
    }
  }

  private static double deviation(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(
        Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow());
  }

  private float[] logs(float[] tensor) {
    double[] pattern = amplitudes.pattern(tensor);
    float[] logs = new float[pattern.length + 1];
    for (int i = 0; i < pattern.length; i++) {
      logs[i] = (float) Math.log(pattern[i] + PATTERN_FLOOR);
    }
    logs[pattern.length] = (float) Math.log(amplitudes.effort(tensor));
    return logs;
  }

  private Node logs(Node input) {
    Node effort = amplitudes.effort(input);
    Node pattern = amplitudes.pattern(input, effort).plus(constant(input, PATTERN_FLOOR));
    return Node.concat(0, List.of(pattern, effort))
        .apply(Operator.standard("Log"), List.of(offsets.length))
        .minus(constant(input, offsets))
        .times(constant(input, factors));
  }

  /**
   * The trained graph, from the recipe's tensor to one value for each axis.
   *
   * @param hidden the layers from the pattern, as windows by features, to a vector
   */
  public Node train(
      UnaryOperator<Node> hidden, AxisTraining settings, long seed, Progress progress) {
    // libtorch cannot run the ONNX operators that take the logs, so its graph starts after them.
    Graph trained = new Graph(curve(Node.input(List.of(offsets.length), seed), hidden));
    descend(trained, settings, new Random(seed), progress);
    Node input = Node.input(examples.recipe().shape(), seed);
    Node output =
        curve(logs(input), hidden).times(constant(input, spreads)).plus(constant(input, rests));
    List<Weights> from = trained.weights().stream().filter(Weights::isLearned).toList();
    List<Weights> to = new Graph(output).weights().stream().filter(Weights::isLearned).toList();
    for (int i = 0; i < from.size(); i++) {
      System.arraycopy(from.get(i).values(), 0, to.get(i).values(), 0, to.get(i).values().length);
    }
    return output;
  }

  /** Each axis's distance from rest, in standard deviations of its target. */
  private Node curve(Node logs, UnaryOperator<Node> hidden) {
    int size = logs.size() - 1;
    int axes = rests.length;
    Node last =
        hidden.apply(logs.slice(0, 0, size).reshape(amplitudes.steps(), size / amplitudes.steps()));
    float[] bias = new float[3 * axes];
    for (int axis = 0; axis < axes; axis++) {
      // The sigmoid starts near a half, so the output starts near the target's mean.
      bias[axis] =
          2 * standardised(Arrays.stream(examples.targets(axis)).average().orElseThrow(), axis);
    }
    Node head =
        last.dot(last.matrix(last.size(), bias.length, HEAD_SCALE))
            .plus(last.constant(new Weights(Weights.Kind.VECTOR, bias, bias.length)));
    Node slope =
        head.slice(0, 2 * axes, 3 * axes)
            .sigmoid()
            .times(constant(logs, SLOPE_RANGE))
            .plus(constant(logs, MIN_SLOPE));
    Node share =
        slope.times(logs.slice(0, size, size + 1)).plus(head.slice(0, axes, 2 * axes)).sigmoid();
    return head.slice(0, 0, axes).times(share);
  }

  private float standardised(double target, int axis) {
    return spreads[axis] > 0 ? (float) ((target - rests[axis]) / spreads[axis]) : 0;
  }

  private void descend(Graph graph, AxisTraining settings, Random random, Progress progress) {
    int steps =
        Math.max(MIN_EPOCH_STEPS, Math.min(MAX_EPOCH_STEPS, inputs.length / settings.batch()));
    double total = (double) steps * settings.epochs();
    try (TorchNetwork network = new TorchNetwork(graph)) {
      for (int epoch = 1; epoch <= settings.epochs(); epoch++) {
        double loss = 0;
        for (int step = 1; step <= steps; step++) {
          double done = ((epoch - 1.0) * steps + step - 0.5) / total;
          double rate =
              settings.rate()
                  * Math.min(1, done / WARM_UP_SHARE)
                  * (1 + Math.cos(Math.PI * done))
                  / 2;
          loss += step(network, settings, rate, random) / steps;
          progress.update(done, "network, epoch " + epoch);
        }
        if (!Double.isFinite(loss)) {
          throw new InvalidInputException(
              "the loss of the network diverged in epoch "
                  + epoch
                  + "; lower the learning rate, now "
                  + Numbers.plain(settings.rate())
                  + ", with the setting rate",
              Remedy.LOWER_LEARNING_RATE);
        }
        if (!progress.goesOnAfter(new Epoch("network", epoch, loss, null, null))) {
          break;
        }
      }
      network.store();
    }
  }

  private double step(TorchNetwork network, AxisTraining settings, double rate, Random random) {
    int size = offsets.length;
    float[] batch = new float[settings.batch() * size];
    float[] targets = new float[settings.batch() * rests.length];
    for (int row = 0; row < settings.batch(); row++) {
      int drawn = random.nextInt(inputs.length);
      System.arraycopy(inputs[drawn], 0, batch, row * size, size);
      for (int i = 0; i < size - 1; i++) {
        // Uniform noise with this standard deviation, which is far cheaper to draw than Gaussian.
        batch[row * size + i] +=
            (float) (settings.noise() * Math.sqrt(12) * (random.nextFloat() - 0.5));
      }
      batch[row * size + size - 1] +=
          (float) (EFFORT_NOISE_SHARE * settings.noise() * random.nextGaussian());
      for (int axis = 0; axis < rests.length; axis++) {
        targets[row * rests.length + axis] =
            standardised(examples.items().get(drawn).targets()[axis], axis);
      }
    }
    return network.regress(
        batch, targets, new Descent(Descent.Optimizer.ADAM, rate, MOMENTUM, 0), random);
  }
}
