package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** An LSTM in each direction, and a dense layer on their last outputs. */
public record BiLstm(
    @Setting("hidden units in each direction") int units, Sequencing sequencing, Training training)
    implements Network {
  static final BiLstm DEFAULT = new BiLstm(80, Sequencing.DEFAULT, Lstm.RECURRENT_TRAINING);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "bilstm",
          "an LSTM in each direction",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 20, max: 200}
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    return Recurrent.lastOfBoth(Recurrent.biLstm(sequencing.inputOf(input), units)).dense(gestures);
  }
}
