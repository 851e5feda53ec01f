package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.graph.Weights;
import io.myostream.learning.training.Augmentation;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Trainer;
import io.myostream.learning.training.Training;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Four recurrent members that label every step, and an attention LSTM that reads their one-hot
 * labels beside the signal.
 *
 * <p>The stacker learns from members that never trained on its repetitions, where they err as they
 * will in use. The last part of those is kept from the members' early stopping too, and judges the
 * stacker. Finally the members learn again, from everything.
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
    Examples.HeldOut judged =
        training.patience() == 0 ? null : sides.validation().holdOutAnyway().orElse(null);
    int gestures = examples.gestures().size();
    Node signal =
        sequencing.apply(
            training.scaling().fit(examples).applyTo(Node.input(examples.recipe().shape(), seed)));
    Stages stages = new Stages(training, seed, progress);

    Map<String, Node> first = members(signal, gestures);
    Map<String, Integer> epochs = new LinkedHashMap<>();
    first.forEach(
        (name, logits) ->
            epochs.put(
                name,
                stages.train(
                    name,
                    logits,
                    sides.training(),
                    judged == null ? null : judged.training(),
                    training.epochs())));
    Node probe = stacker(signal, first.values(), gestures);
    int stackerEpochs =
        judged == null
            ? training.epochs()
            : stages.train(
                "stacker", probe, judged.training(), judged.validation(), training.epochs());
    Node learned = stacker(signal, first.values(), gestures);
    List<Weights> from = trainable(learned);
    stages.train("stacker, on all held-out data", learned, sides.validation(), null, stackerEpochs);

    Map<String, Node> members = members(signal, gestures);
    members.forEach(
        (name, logits) ->
            stages.train(
                name + ", on all data", logits, examples, null, epochs.getOrDefault(name, 1)));
    Node logits = stacker(signal, members.values(), gestures);
    List<Weights> to = trainable(logits);
    for (int i = 0; i < to.size(); i++) {
      System.arraycopy(from.get(i).values(), 0, to.get(i).values(), 0, to.get(i).values().length);
    }
    members.replaceAll((name, steps) -> steps.mean(0));
    return new Fit(
        logits,
        members,
        () -> Optional.ofNullable(judged).map(own -> new Fit.Unseen(probe, own.validation())),
        Map.of());
  }

  private Map<String, Node> members(Node signal, int gestures) {
    Map<String, Node> members = new LinkedHashMap<>();
    MEMBERS.forEach(
        member ->
            members.put(
                member.name(),
                member.layer().apply(sequencing.normalised(signal)).dense(gestures)));
    return members;
  }

  private Node stacker(Node signal, Collection<Node> members, int gestures) {
    List<Node> evidence = new ArrayList<>(List.of(signal));
    members.forEach(logits -> evidence.add(logits.oneHotOfMax()));
    return Recurrent.last(
            Recurrent.attentionLstm(
                sequencing.normalised(Node.concat(1, evidence)), units, outputProjection))
        .dense(gestures);
  }

  private static List<Weights> trainable(Node logits) {
    return new Graph(logits).weights().stream().filter(Weights::isTrainable).toList();
  }

  /** Trains the networks in turn under one progress, and freezes each. */
  private static final class Stages {
    private final Training training;
    private final long seed;
    private final Progress progress;
    private int done;

    Stages(Training training, long seed, Progress progress) {
      this.training = training;
      this.seed = seed;
      this.progress = progress;
    }

    /** Returns the number of the epoch that it kept. */
    int train(
        String name, Node logits, Examples examples, @Nullable Examples validation, int epochs) {
      Trainer trainer =
          new Trainer(
              training,
              Augmentation.NONE,
              seed + done,
              progress.step(done, 2 * (MEMBERS.size() + 1)));
      done++;
      int kept = trainer.run(name, logits, examples, validation, epochs).epochs();
      new Graph(logits).freeze();
      return kept;
    }
  }
}
