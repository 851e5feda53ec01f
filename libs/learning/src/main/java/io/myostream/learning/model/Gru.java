package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** One GRU, and a dense layer on its last output. */
public record Gru(@Setting("hidden units") int units, Sequencing sequencing, Training training)
    implements Network {
  static final Gru DEFAULT = new Gru(80, Sequencing.DEFAULT, Lstm.RECURRENT_TRAINING);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "gru",
          "one GRU",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 20, max: 200}
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    return Recurrent.last(Recurrent.gru(sequencing.inputOf(input), units)).dense(gestures);
  }
}
