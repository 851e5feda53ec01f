package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** An LSTM with projected inputs and outputs, and a dense layer on its last output. */
public record ProjectedLstm(
    @Setting("hidden units") int units,
    @Setting("size of the output's projection") int outputProjection,
    @Setting("size of the input's projection") int inputProjection,
    Sequencing sequencing,
    Training training)
    implements Network {
  static final ProjectedLstm DEFAULT =
      new ProjectedLstm(100, 30, 16, Sequencing.DEFAULT, Lstm.RECURRENT_TRAINING);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "projected-lstm",
          "an LSTM with projected input and output",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 40, max: 200}
              output-projection: {min: 10, max: 40}
              rate: {min: 0.0001, max: 0.01, log: true}
              """));

  @Override
  public Node layers(Node input, int gestures) {
    return Recurrent.last(
            Recurrent.projectedLstm(
                sequencing.inputOf(input), units, outputProjection, inputProjection))
        .dense(gestures);
  }
}
