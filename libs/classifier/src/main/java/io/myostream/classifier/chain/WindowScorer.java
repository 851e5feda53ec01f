package io.myostream.classifier.chain;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.signal.Signal;
import io.myostream.signal.quality.ChannelMonitor;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.SignalPath;
import java.util.function.Consumer;

/**
 * Does for a recording what the services do for a live device before its {@link DecisionChain}: it
 * cuts windows, judges their channels and runs the model. No window is ever late.
 */
public final class WindowScorer {
  private static final int BLOCK_SAMPLES = 4096;

  private final Classifier model;
  private final Signal signal;
  private final String sessionId;
  private final ChannelMonitor monitor;
  private final SignalPath path;
  private final Extractor extractor;
  private final float[] tensor;

  /** Starts before the first sample of a signal that fits the model's recipe. */
  public WindowScorer(Classifier model, Control control, String sessionId, Signal signal) {
    this.model = model;
    this.signal = signal;
    this.sessionId = sessionId;
    Recipe recipe = model.recipe();
    monitor =
        new ChannelMonitor(
            recipe.channels(),
            recipe.sampleRateHz(),
            control.quality(),
            model.card().weakestEffort());
    monitor.push(signal);
    path = new SignalPath(recipe);
    extractor = recipe.extractor();
    tensor = new float[model.tensorSize()];
  }

  /** Gives each further window that is complete once this many samples have come. */
  public void playTo(long endSample, Consumer<ScoredWindow> sink) {
    long last = Math.min(endSample, signal.length());
    while (path.seen() < last) {
      path.push(
          signal.slice((int) path.seen(), (int) Math.min(last, path.seen() + BLOCK_SAMPLES)),
          (end, window) -> {
            extractor.extract(window, tensor, 0);
            boolean faulty = monitor.spoils(signal.length() - end, model.recipe().windowSamples());
            sink.accept(
                new ScoredWindow(
                    sessionId, end, tensor, model.run(tensor), window.level(), faulty, 0));
          });
    }
  }
}
