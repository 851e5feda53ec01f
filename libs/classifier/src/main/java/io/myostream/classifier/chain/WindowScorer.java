package io.myostream.classifier.chain;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.signal.Signal;
import java.util.function.Consumer;

/** Plays a signal that is in memory to a {@link StreamScorer}, up to one sample after another. */
public final class WindowScorer {
  private static final int BLOCK_SAMPLES = 4096;

  private final StreamScorer stream;
  private final Signal signal;
  private int played;

  /** Starts before the first sample of a signal that fits the model's recipe. */
  public WindowScorer(Classifier model, Control control, String sessionId, Signal signal) {
    this.signal = signal;
    stream = new StreamScorer(model, control, sessionId);
  }

  /** Gives each further window that is complete once this many samples have come. */
  public void playTo(long endSample, Consumer<ScoredWindow> sink) {
    int last = (int) Math.min(endSample, signal.length());
    while (played < last) {
      int from = played;
      played += Math.min(BLOCK_SAMPLES, last - from);
      stream.push(signal.slice(from, played), sink);
    }
  }
}
