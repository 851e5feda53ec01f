package io.myostream.cli.tuning;

import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.SeedsOption;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.paper.Findings;
import io.myostream.learning.paper.Paper;
import io.myostream.learning.search.Journal;
import io.myostream.recordings.dataset.FileDataset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the experiment of one of the five papers. */
@Command(
    name = "reproduce",
    description =
        "Ask one of the five papers' questions of a dataset, with intervals over its people.")
public final class ReproduceCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "PAPER",
      description = "ashraf, kulwa, rezaee, alotaibi or aviles.")
  String author;

  @Parameters(index = "1", paramLabel = "DATASET", description = "A dataset folder.")
  Path path;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whom to test (default: everyone).")
  List<String> subjects = List.of();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Trials in each search (default: 6 to 15, by the paper).")
  @Nullable Integer trials;

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description = "Keep finished trials there, and reuse those that it holds.")
  @Nullable Path journal;

  @Mixin SeedsOption seeds;
  @Mixin TrainOptions training;
  @Mixin ReadOptions reading;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Paper paper = Paper.named(author);
    if (trials != null && (paper == Paper.KULWA || paper == Paper.ALOTAIBI)) {
      throw new IllegalArgumentException("this experiment has no search; leave out --trials");
    }
    FileDataset dataset = reading.open(path);
    Paper.Request request =
        new Paper.Request(
            dataset,
            dataset.select(subjects),
            training::forModel,
            seeds.from(training.seed()),
            trials,
            journal == null ? Journal.inMemory() : Journal.open(journal));
    Findings findings;
    try (ProgressDisplay progress = output.progress(author)) {
      findings = paper.run(request, progress);
    }
    dataset.warnings(Advice::worded).forEach(warning -> output.note("Warning: " + warning));
    if (training.leaks()) {
      output.note("Warning: " + Evaluation.LEAK_WARNING);
    }
    output.result(
        Output.tree(findings)
            .put("question", paper.question())
            .put("dataset", dataset.name())
            .putPOJO("seeds", request.seeds()),
        () -> print(paper, findings));
    return 0;
  }

  private void print(Paper paper, Findings findings) {
    output.line(paper.question());
    output.line("");
    output.table(
        "METHOD,ACCURACY (95 % INTERVAL)",
        findings.accuracies().entrySet(), one -> List.of(one.getKey(), one.getValue().words()));
    output.line("");
    output.table(
        "DIFFERENCE,POINTS (95 % INTERVAL),P",
        findings.differences().entrySet(),
        one -> {
          Double p = one.getValue().p();
          return List.of(one.getKey(), one.getValue().words(), p == null ? "" : Text.fixed(p, 3));
        });
  }
}
