package io.myostream.cli.offline;

import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Parallel;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Trains one model on many subjects. */
@Command(
    name = "pretrain",
    description =
        "Train one model on all of a dataset's subjects, to fine-tune with --from. With --ring, it"
            + " also fits itself to a new wearer.")
public final class PretrainCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DATASET", description = "A dataset folder.")
  Path path;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Where to write it (default: pretrained.onnx).")
  Path save = Path.of("pretrained.onnx");

  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  String model = Models.DEFAULT;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whom to learn from (default: everyone).")
  List<String> subjects = List.of();

  @Mixin TrainOptions training;
  @Mixin ReadOptions reading;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    if (reading.namesTargets()) {
      throw new IllegalArgumentException(
          "a model of axes cannot be pre-trained; leave out --targets");
    }
    TrainingOptions options = training.forModel(model);
    FileDataset dataset = reading.open(path);
    List<String> chosen = dataset.select(subjects);
    OutputFiles.prepare(save);
    TrainedModel trained;
    try (ProgressDisplay progress = output.progress(options.model())) {
      List<Recording> recordings =
          Parallel.map(chosen, progress.part(0, 0.05), (subject, own) -> dataset.load(subject))
              .stream()
              .flatMap(List::stream)
              .toList();
      trained = Experiment.pretrain(recordings, options, progress.part(0.05, 1));
    }
    Files.write(save, trained.onnx());
    dataset.warnings(Advice::worded).forEach(warning -> output.note("Warning: " + warning));
    output.result(
        Output.object()
            .put("file", save.toString())
            .putPOJO("subjects", chosen)
            .putPOJO("card", trained.card()),
        () ->
            output.line(
                "Saved "
                    + options.model()
                    + ", trained on "
                    + Text.count(chosen.size(), "subject")
                    + ", as "
                    + save
                    + ". Fine-tune it on other people with: myostream evaluate DATASET --from "
                    + save
                    + (trained.card().ring() && chosen.size() > 1
                        ? "\nOr upload and deploy it as it is: it fits itself to a new wearer."
                        : "")));
    return 0;
  }
}
