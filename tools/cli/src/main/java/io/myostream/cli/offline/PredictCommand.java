package io.myostream.cli.offline;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Event;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.chain.StreamScorer;
import io.myostream.classifier.control.AxisSettings;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventSettings;
import io.myostream.cli.option.ControlOptions;
import io.myostream.cli.option.ModelFile;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.RecordingFile;
import io.myostream.signal.recipe.Recipe;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Plays a recording to a saved model and its decision chain, as a running system would. */
@Command(
    name = "predict",
    description = "Print a saved model's decision for each window of a recording, as CSV.")
public final class PredictCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "An ONNX file from 'evaluate --save' or 'models ID --save'.")
  Path modelFile;

  @Parameters(index = "1", paramLabel = "FILE", description = "A recording.")
  Path path;

  @Option(
      names = "--events-model",
      paramLabel = "FILE",
      description = "A model of brief gestures to run beside it, such as for a wake gesture.")
  @Nullable Path eventsFile;

  @Option(names = "--probabilities", description = "Add each gesture's probability as a column.")
  boolean probabilities;

  @Option(names = "--labels", description = "Add each window's label as the last column.")
  boolean labels;

  @Mixin ControlOptions controlling;
  @Mixin ReadOptions reading;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Control control = Control.of(controlling.changes());
    try (Classifier model = load(modelFile);
        Classifier events = eventsFile == null ? null : load(eventsFile);
        FileDataset dataset = reading.open(path)) {
      requireFits(model.card(), events == null ? null : events.card(), control);
      RecordingFile file = onlyFile(dataset);
      // The first reading finds the rate, and any fault, before a row is printed.
      RecordingFile.Outcome outcome = file.read(block -> {});
      outcome.reading().codedWarnings().forEach(warning -> warn(Advice.worded(warning)));
      requireFits(outcome.info(), model, "the model");
      if (events != null) {
        requireFits(outcome.info(), events, "the events model");
      }
      play(file, outcome.info(), model, events, control);
    }
    return 0;
  }

  private static Classifier load(Path file) throws IOException {
    byte[] onnx = ModelFile.read(file);
    try {
      return Classifier.load(ForeignModel.check(onnx, null).onnx());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          file + " is no model that Myostream has saved: " + e.getMessage(), e);
    }
  }

  private RecordingFile onlyFile(FileDataset dataset) {
    List<RecordingFile> files =
        dataset.subjects().stream().flatMap(subject -> dataset.sources(subject).stream()).toList();
    if (files.size() != 1) {
      throw new IllegalArgumentException(
          path + " holds " + files.size() + " recordings; name one of its files");
    }
    return files.get(0);
  }

  private void requireFits(ModelCard own, @Nullable ModelCard beside, Control control) {
    if (beside != null && (beside.task() != Task.EVENTS || own.task() == Task.EVENTS)) {
      throw new IllegalArgumentException(
          "--events-model takes a model of brief gestures, beside one of held gestures or axes");
    }
    if (probabilities && own.task() == Task.AXES) {
      throw new IllegalArgumentException(
          "a model of axes has no probabilities; leave out --probabilities");
    }
    EventSettings.requireFits(control, own.task() == Task.EVENTS ? own : beside);
    AxisSettings.requireFits(controlling.changes(), own);
  }

  private void requireFits(RecordingInfo info, Classifier model, String what) {
    Recipe recipe = model.recipe();
    if (!recipe.fits(info.channels(), info.sampleRateHz())) {
      throw new IllegalArgumentException(
          path
              + " has "
              + Recipe.describe(info.channels(), info.sampleRateHz())
              + ", but "
              + what
              + " needs "
              + Recipe.describe(recipe.channels(), recipe.sampleRateHz())
              + "; if the file was misread, choose its --columns or state its --rate");
    }
    if (recipe.windowSamples() > info.samples()) {
      throw new IllegalArgumentException(
          path
              + " has "
              + info.samples()
              + " samples, and "
              + what
              + " needs "
              + recipe.windowSamples()
              + " for one window");
    }
    if (model.card().differsInUnit(info.unit())) {
      warn(
          path
              + " is in "
              + info.unit()
              + ", but "
              + what
              + " was trained on "
              + model.card().unit()
              + ", and nothing is converted");
    }
  }

  private void play(
      RecordingFile file,
      RecordingInfo info,
      Classifier model,
      @Nullable Classifier events,
      Control control) {
    PrintWriter out = command.commandLine().getOut();
    PredictionRows rows =
        new PredictionRows(model, control, events != null, probabilities, labels ? info : null);
    out.print(rows.header());
    DecisionChain chain = new DecisionChain(model, control);
    chain.setRing(info.ring());
    StreamScorer own = new StreamScorer(model, control, info.session());
    StreamScorer beside = events == null ? null : new StreamScorer(events, control, info.session());
    Deque<ScoredWindow> waiting = new ArrayDeque<>();
    file.stream(
        block -> {
          if (beside != null) {
            beside.push(block, waiting::add);
          }
          own.push(
              block,
              window -> {
                List<Event> found = new ArrayList<>();
                while (events != null
                    && !waiting.isEmpty()
                    && waiting.getFirst().endSample() <= window.endSample()) {
                  chain.detect(events, waiting.removeFirst()).ifPresent(found::add);
                }
                out.print(rows.row(window.endSample(), chain.decide(window), found, chain));
              });
          if (out.checkError()) {
            // Whoever read the rows has gone, as head does.
            throw new CancellationException();
          }
        });
  }

  private void warn(String warning) {
    command.commandLine().getErr().println("Warning: " + Text.plain(warning));
  }
}
