package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.torch.Descent;
import io.myostream.learning.training.Scaling;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;

/** Two tanh layers on a feature vector. */
public record Mlp(
    @Setting("features and groups, separated by commas") String features,
    @Setting("units in the first layer") int firstUnits,
    @Setting("units in the second layer") int secondUnits,
    Training training)
    implements Network {
  /**
   * Its default features: those of Aviles et al., with thresholds and units that follow the
   * signal's size.
   */
  public static final String FEATURES =
      "TD26,WAMP:0.2rms,MYOP:0.2rms,FC:0.2rms,LOG:1rms,Y3:1rms,Y4:1rms,Y5:1rms";

  static final Mlp DEFAULT =
      new Mlp(
          FEATURES,
          204,
          205,
          new Training(
              Descent.Optimizer.ADAM, 0.0022375, 0.9, 0.0003, 58, 33, 10, true, Scaling.MIN_MAX));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "mlp",
          "two tanh layers on 26 time-domain features",
          DEFAULT,
          new SearchDefaults(
              """
              first-units: {min: 50, max: 300}
              second-units: {min: 50, max: 300}
              epochs: {min: 5, max: 40}
              batch: {min: 10, max: 100}
              rate: {min: 0.0001, max: 0.01, log: true}
              """));

  @Override
  public Representation representation(Recipe samples) {
    return new Representation.Features(FeatureSet.parse(features));
  }

  @Override
  public Node layers(Node input, int gestures) {
    return input.dense(firstUnits).tanh().dense(secondUnits).tanh().dense(gestures);
  }
}
