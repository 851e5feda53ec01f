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
 * Does for a stream of samples what the services do for a live device before its {@link
 * DecisionChain}: it cuts windows, judges their channels and runs the model. No window is ever
 * late.
 */
public final class StreamScorer {
  private final Classifier model;
  private final String sessionId;
  private final ChannelMonitor monitor;
  private final SignalPath path;
  private final Extractor extractor;

  /** Starts before the first sample of a signal that fits the model's recipe. */
  public StreamScorer(Classifier model, Control control, String sessionId) {
    this.model = model;
    this.sessionId = sessionId;
    Recipe recipe = model.recipe();
    monitor =
        new ChannelMonitor(
            recipe.channels(),
            recipe.sampleRateHz(),
            control.quality(),
            model.card().weakestEffort());
    path = new SignalPath(recipe);
    extractor = recipe.extractor();
  }

  /** Takes the next unfiltered samples, and gives each window that they finish. It may be kept. */
  public void push(Signal samples, Consumer<ScoredWindow> sink) {
    monitor.push(samples);
    long seen = path.seen() + samples.length();
    path.push(
        samples,
        (end, window) -> {
          float[] tensor = new float[model.tensorSize()];
          extractor.extract(window, tensor, 0);
          boolean faulty = monitor.spoils(seen - end, model.recipe().inputSamples());
          sink.accept(
              new ScoredWindow(
                  sessionId, end, tensor, model.run(tensor), window.level(), faulty, 0));
        });
  }
}
