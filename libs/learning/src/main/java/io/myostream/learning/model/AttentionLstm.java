package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** An LSTM with attention over its hidden units, and a dense layer on its last output. */
public record AttentionLstm(
    @Setting("hidden units") int units,
    @Setting("size of the output's projection") int outputProjection,
    Sequencing sequencing,
    Training training)
    implements Network {
  static final AttentionLstm DEFAULT =
      new AttentionLstm(80, 40, Sequencing.DEFAULT, Lstm.RECURRENT_TRAINING);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "attention-lstm",
          "an LSTM with attention over its hidden units",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 40, max: 160}
              output-projection: {min: 10, max: 40}
              rate: {min: 0.0001, max: 0.01, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    return Recurrent.last(
            Recurrent.attentionLstm(sequencing.inputOf(input), units, outputProjection))
        .dense(gestures);
  }
}
