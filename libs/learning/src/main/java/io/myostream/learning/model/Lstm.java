package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;

/** One LSTM, and a dense layer on its last output. */
public record Lstm(@Setting("hidden units") int units, Sequencing sequencing, Training training)
    implements Network {
  static final Training RECURRENT_TRAINING = Training.adam(0.001, 32, 100, 20);
  static final Lstm DEFAULT = new Lstm(80, Sequencing.DEFAULT, RECURRENT_TRAINING);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "lstm",
          "one LSTM",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 20, max: 200}
              rate: {min: 0.0001, max: 0.01, log: true}
              batch: {min: 16, max: 128, log: true}
              epochs: {min: 10, max: 100}
              """,
              25));

  @Override
  public Node layers(Node input, int gestures) {
    return Recurrent.last(Recurrent.lstm(sequencing.inputOf(input), units)).dense(gestures);
  }
}
