package io.myostream.learning.model;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Examples;
import io.myostream.learning.events.EventData;
import io.myostream.learning.events.EventTrainer;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.signal.recipe.Envelopes;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.List;

/** Detects brief gestures: small networks that convolve a long window's envelopes over time. */
public record EventNetwork(
    @Setting(value = "networks whose logits are averaged", max = 16) int members,
    @Setting(value = "units in the first layer; the others grow with it", min = 8, max = 512)
        int units,
    @Setting(value = "training steps of each network", min = 8, max = 100_000) int steps,
    @Setting(value = "the highest learning rate", min = 1e-9, max = 1) double rate)
    implements Model {

  /** The architecture's name. */
  public static final String NAME = "events";

  /** The window unless another is chosen. It holds a slow gesture, and the quiet after it. */
  public static final String DEFAULT_WINDOW = "1600ms";

  static final Models.Entry ENTRY =
      new Models.Entry(
          NAME,
          "detects brief gestures, such as a snap, in envelopes",
          new EventNetwork(1, 64, 1200, 0.004));

  private static final int TIME_STEPS = 32;
  private static final double DROPOUT = 0.2;

  @Override
  public Task task() {
    return Task.EVENTS;
  }

  @Override
  public Representation representation(Recipe samples) {
    return new Envelopes(TIME_STEPS);
  }

  @Override
  public Fit fit(Examples examples, long seed, Progress progress) {
    throw new IllegalArgumentException(
        "this model detects brief gestures, and cannot learn held ones");
  }

  /** Learns a graph that ends in a logit for each of the data's gestures. */
  public Node detect(EventData data, boolean ring, long seed, Progress progress) {
    EventTrainer trainer = new EventTrainer(data, ring, seed);
    Node input = trainer.input();
    int outputs = data.gestures().size();
    List<Node> all = new ArrayList<>();
    for (int member = 0; member < members; member++) {
      Node logits = layers(input, outputs);
      trainer.train("network " + (member + 1), logits, steps, rate, progress.step(member, members));
      all.add(logits.reshape(1, outputs));
    }
    return Node.concat(0, all).mean(0);
  }

  /** The pooled maps tell which gesture it is, whatever its pace. The others tell when it ended. */
  private Node layers(Node input, int outputs) {
    Node maps = halve(halve(input, units), units * 3 / 2);
    Node pooled = maps.transpose(1, 0).globalMaxPool();
    Node timed = maps.dense(units / 2).relu().flatten();
    return Node.concat(0, List.of(pooled, maps.mean(0), timed))
        .dense(2 * units)
        .relu()
        .dropout(DROPOUT)
        .dense(outputs);
  }

  /** A convolution over pairs of steps, with a stride of two. */
  private static Node halve(Node steps, int maps) {
    return steps.reshape(steps.dim(0) / 2, 2 * steps.dim(1)).dense(maps).relu();
  }
}
