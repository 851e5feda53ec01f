package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Augmentation;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Trainer;
import io.myostream.learning.training.Training;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Four recurrent members that label every step, and an attention LSTM that reads their one-hot
 * labels beside the signal. The stacker learns on repetitions that the members did not, where they
 * err as they will in use.
 */
public record RnnEnsemble(
    @Setting("hidden units of the stacker") int units,
    @Setting("size of the stacker's output projection") int outputProjection,
    Sequencing sequencing,
    Training training)
    implements Model {
  static final RnnEnsemble DEFAULT =
      new RnnEnsemble(80, 40, Sequencing.DEFAULT, Training.adam(0.001, 32, 20, 4));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "rnn-ensemble",
          "four recurrent members under an attention LSTM",
          DEFAULT,
          new SearchDefaults(
              """
              units: {min: 40, max: 160}
              rate: {min: 0.0001, max: 0.01, log: true}
              """));

  private record Member(String name, UnaryOperator<Node> layer) {}

  private static final List<Member> MEMBERS =
      List.of(
          new Member("bilstm-80", steps -> Recurrent.biLstm(steps, 80)),
          new Member("projected-lstm", steps -> Recurrent.projectedLstm(steps, 100, 30, 16)),
          new Member("gru-80", steps -> Recurrent.gru(steps, 80)),
          new Member("bilstm-120", steps -> Recurrent.biLstm(steps, 120)));

  @Override
  public Fit fit(Examples examples, long seed, Progress progress) {
    Examples.HeldOut sides =
        examples
            .holdOut()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "rnn-ensemble needs at least 2 training repetitions of every gesture, one"
                            + " for its members and one for its stacker; record more"));
    int gestures = examples.gestures().size();
    Node signal =
        sequencing.apply(
            training.scaling().fit(examples).applyTo(Node.input(examples.recipe().shape(), seed)));
    List<Node> evidence = new ArrayList<>(List.of(signal));
    Map<String, Node> members = new LinkedHashMap<>();
    for (Member member : MEMBERS) {
      Node logits = member.layer().apply(signal.layerNorm()).dense(gestures);
      trainer(seed + members.size(), progress.step(members.size(), MEMBERS.size() + 1))
          .train(member.name(), logits, sides.training(), sides.validation());
      new Graph(logits).freeze();
      evidence.add(logits.oneHotOfMax());
      members.put(member.name(), logits.mean(0));
    }
    Node logits =
        Recurrent.last(
                Recurrent.attentionLstm(
                    Node.concat(1, evidence).layerNorm(), units, outputProjection))
            .dense(gestures);
    trainer(seed, progress.step(MEMBERS.size(), MEMBERS.size() + 1))
        .train("stacker", logits, sides.validation(), sides.training());
    // Every repetition has taught the members or the stacker, so none is left to calibrate on.
    return new Fit(logits, members, Optional::empty, Map.of());
  }

  private Trainer trainer(long seed, Progress progress) {
    return new Trainer(training, Augmentation.NONE, seed, progress);
  }
}
