package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.StreamScorer;
import io.myostream.classifier.control.Control;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;

/**
 * Plays recordings to one model, under several settings at once. The recordings of one session go
 * through one chain, as a device's do after a gap: a movement starts anew, and self-fitting goes
 * on.
 */
final class ControlPlayer {
  /**
   * What came of one recording.
   *
   * @param decided for each of the settings
   * @param badSignal how many of its windows were BAD_SIGNAL
   */
  record Played(
      List<ControlRun.Output> top, List<List<ControlRun.Output>> decided, int badSignal) {}

  private final Classifier model;
  private final Control first;
  private final List<DecisionChain> chains;
  private int badSignal;

  /** The first of the settings judge the channels, and give the top gestures. */
  ControlPlayer(Classifier model, List<Control> settings) {
    this.model = model;
    first = settings.get(0);
    chains = settings.stream().map(control -> new DecisionChain(model, control)).toList();
  }

  /** Plays all or part of the recording that this describes. */
  Played play(RecordingInfo info, Signal signal) {
    List<ControlRun.Output> top = new ArrayList<>();
    List<List<ControlRun.Output>> decided = new ArrayList<>();
    for (DecisionChain chain : chains) {
      chain.reset();
      decided.add(new ArrayList<>());
    }
    badSignal = 0;
    new StreamScorer(model, first, info.subject() + "/" + info.session())
        .push(
            signal,
            window -> {
              for (int i = 0; i < chains.size(); i++) {
                Outcome outcome = chains.get(i).decide(window);
                decided
                    .get(i)
                    .add(new ControlRun.Output(window.endSample(), outcome.decision().gesture()));
                if (i == 0) {
                  top.add(new ControlRun.Output(window.endSample(), outcome.topGesture()));
                  badSignal += outcome.decision().state() == Decision.State.BAD_SIGNAL ? 1 : 0;
                }
              }
            });
    return new Played(top, decided, badSignal);
  }
}
