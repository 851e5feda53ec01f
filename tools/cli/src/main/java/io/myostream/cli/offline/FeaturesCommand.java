package io.myostream.cli.offline;

import io.myostream.cli.option.Names;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.WindowOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.RecordingFile;
import io.myostream.recordings.table.Csv;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.recipe.SignalPath;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints the features of each window of a file. */
@Command(
    name = "features",
    description = "Print the features of each window of a recording, as CSV.")
public final class FeaturesCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A recording.")
  Path path;

  @Option(
      names = "--features",
      paramLabel = "LIST",
      completionCandidates = Names.OfFeatures.class,
      description =
          "Groups and features, such as MAV,ZC (default: HTD). They are ${COMPLETION-CANDIDATES}.")
  String features = "HTD";

  @Option(
      names = "--labels",
      description = "Add each window's end sample and gesture as the last two columns.")
  boolean labels;

  @Mixin WindowOptions windows;
  @Mixin ReadOptions reading;
  @Spec CommandSpec command;

  @Override
  public void run() {
    FeatureSet set = FeatureSet.parse(features);
    FileDataset dataset = reading.open(path);
    List<RecordingFile> files =
        dataset.subjects().stream().flatMap(subject -> dataset.sources(subject).stream()).toList();
    if (files.size() > 1) {
      throw new IllegalArgumentException(
          path + " holds " + files.size() + " recordings; name one of its files");
    }
    // The first reading finds the rate, and any fault, before a row is printed.
    RecordingFile.Outcome outcome = files.get(0).read(block -> {});
    outcome
        .reading()
        .codedWarnings()
        .forEach(
            warning ->
                command
                    .commandLine()
                    .getErr()
                    .println("Warning: " + Text.plain(Advice.worded(warning))));
    RecordingInfo info = outcome.info();
    Recipe recipe =
        windows
            .recipe()
            .resolve(info.channels(), info.sampleRateHz(), info.mainsHz(), info.envelope())
            .with(new Representation.Features(set));
    long span = (long) recipe.segmentation().length() * recipe.conditioning().decimation();
    if (span > info.samples()) {
      throw new IllegalArgumentException(
          path
              + " has "
              + info.samples()
              + " samples, fewer than one window of "
              + span
              + "; choose a shorter window");
    }
    Extractor extractor = recipe.extractor();
    PrintWriter out = command.commandLine().getOut();
    out.print(
        String.join(",", set.columns(info.channels())) + (labels ? ",endSample,gesture\n" : "\n"));
    SignalPath stream = new SignalPath(recipe);
    float[] vector = new float[recipe.tensorSize()];
    files.get(0).stream(
        block ->
            stream.push(
                block,
                (end, window) -> {
                  extractor.extract(window, vector, 0);
                  StringJoiner row = new StringJoiner(",", "", "\n");
                  for (float value : vector) {
                    row.add(Csv.number(value));
                  }
                  if (labels) {
                    row.add(String.valueOf(end))
                        .add(
                            Csv.text(
                                info.spanHolding(end - span, end).map(Span::gesture).orElse("")));
                  }
                  out.print(row);
                }));
  }
}
