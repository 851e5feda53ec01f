package io.myostream.cli.system;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.Classifier;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.GestureFeed;
import io.myostream.cli.client.Importer;
import io.myostream.cli.client.Speed;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the whole path once, on a system of its own. */
@Command(
    name = "demo",
    description =
        "Start a system, import, train, deploy, replay the test recordings through Kafka, and"
            + " stop.")
public final class DemoCommand implements Callable<Integer> {
  private static final String DEVICE = "demo";

  @Parameters(
      arity = "0..1",
      paramLabel = "DATASET",
      description = "A dataset folder or a labelled file. Without one, the signal is simulated.")
  @Nullable Path path;

  @Option(
      names = {"--subject", "--subjects"},
      description = "Whose recordings to use (default: the first subject's).")
  @Nullable String subject;

  @Option(
      names = "--speed",
      description =
          "A multiple of real time, or max for every test recording as fast as the pipeline takes"
              + " it (default: 1).")
  String speed = "1";

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How much signal to replay (default: 30s, or all at --speed max).")
  @Nullable String duration;

  @Option(
      names = "--turn",
      paramLabel = "DEGREES",
      description =
          "Turn the simulated band half-way through a minute of signal, and show how the model"
              + " finds it again.")
  @Nullable Double turnDegrees;

  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  String model = Models.DEFAULT;

  @Mixin TrainOptions training;
  @Mixin ReadOptions reading;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Speed pace = Speed.parse(speed);
    if (turnDegrees != null && (path != null || duration != null)) {
      throw new IllegalArgumentException(
          "--turn plays a minute of simulated signal, so it takes no dataset and no --duration");
    }
    double seconds =
        Seconds.parse(
            duration == null && turnDegrees == null && !pace.isMax() ? "30s" : duration,
            "--duration");
    TrainingOptions options = training.forModel(model);
    Dataset dataset = path == null ? SimulatedDataset.DEFAULT : reading.open(path);
    String wearer = dataset.select(subject == null ? List.of() : List.of(subject)).get(0);
    output.line(
        path == null
            ? "No dataset was given, so the signal is simulated. It shows the pipeline, not how"
                + " accurate it is on people."
            : "Subject " + wearer + " of " + dataset.name() + ".");
    DemoTurn turn = turnDegrees == null ? null : new DemoTurn(wearer, turnDegrees);
    if (turn != null) {
      output.line(
          "Its band is turned by "
              + Numbers.plain(requireNonNull(turnDegrees))
              + " degrees after "
              + Math.round(turn.seconds())
              + " s of the replay.");
    }
    DemoTally tally;
    // It ends before the optimising compiler pays back the cores that it takes from the pipeline.
    try (LocalSystem system = LocalSystem.launchTemporary(List.of("-XX:TieredStopAtLevel=1"))) {
      output.line("1/4 Starting Kafka and the services");
      List<Recording> recordings = dataset.load(wearer);
      Fold fold = Split.parse(options.split()).lastFold(recordings);
      system.awaitReady();
      Api api = new Api(system.url(), null);
      output.line("    Watch it in the console while it runs: " + system.url());
      tally =
          system.whileRunning(
              () -> {
                upload(api, recordings, wearer);
                try (Classifier trained = train(api, wearer, options)) {
                  return replay(
                      api,
                      trained,
                      fold,
                      turn == null ? fold.test() : turn.repetitions(),
                      pace,
                      seconds);
                }
              });
    }
    ObjectNode result =
        Output.object()
            .put("simulated", path == null)
            .put("subject", wearer)
            .put("model", options.model())
            .put("windows", tally.windows())
            .put("labelledWindows", tally.labelled())
            .put("accuracy", tally.accuracy())
            .put("mismatches", tally.mismatches());
    result
        .putObject("latencyMs")
        .put("p50", tally.latencyMs(0.5))
        .put("p99", tally.latencyMs(0.99));
    DemoTurn.Recovery recovery = turn == null ? null : turn.recoveryIn(tally.seen());
    if (recovery != null) {
      result.putPOJO("turn", recovery);
    }
    output.result(result, () -> summarise(tally, pace, recovery));
    return tally.mismatches() == 0 ? 0 : 1;
  }

  private void upload(Api api, List<Recording> recordings, String wearer) {
    output.line(
        "2/4 Importing " + Text.count(recordings.size(), "recording") + " into the archive");
    try (ProgressDisplay progress = output.progress("Importing")) {
      Importer.uploadAll(api, recordings, wearer, progress);
    }
  }

  private Classifier train(Api api, String wearer, TrainingOptions options) {
    output.line("3/4 Training " + options.model() + " from the archive, and deploying it");
    try (ProgressDisplay progress = output.progress("Training")) {
      JsonNode job =
          TrainingJobs.await(
              api,
              TrainingJobs.submit(
                      api,
                      TrainingJobs.request(wearer, options).putPOJO("deployTo", List.of(DEVICE)))
                  .path("id")
                  .asText(),
              progress);
      // It drives no robot. On a busy machine, late windows would not be learned from, and the live
      // run would part from the offline one.
      api.send(
          "PUT",
          "deployments/" + DEVICE,
          Map.of("control", Map.of("max-age", "60s", "silence", "60s")));
      return Classifier.load(api.download("models/" + job.path("modelId").asText() + "/file"));
    }
  }

  private DemoTally replay(
      Api api, Classifier trained, Fold fold, List<Repetition> test, Speed pace, double seconds) {
    try (GestureFeed feed = new GestureFeed(api, List.of(DEVICE))) {
      output.line("4/4 Replaying the test recordings through Kafka, after a warm-up");
      DemoReplay replay = new DemoReplay(api, feed, DEVICE, trained, output);
      replay.warmUp(
          fold.training().stream()
              .map(Repetition::recording)
              .max(Comparator.comparingLong(recording -> recording.info().samples()))
              .orElseThrow());
      if (pace.isMax()) {
        try (ProgressDisplay progress = output.progress("Replaying")) {
          return replay.play(test, pace, seconds, progress);
        }
      }
      output.line("");
      return replay.play(test, pace, seconds, Progress.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void summarise(DemoTally tally, Speed pace, DemoTurn.@Nullable Recovery turn) {
    output.line("");
    output.line(
        "Accuracy    "
            + (tally.labelled() == 0
                ? "unknown: no test repetition lies in the part replayed; try --speed max"
                : Text.percent(tally.accuracy())
                    + " of "
                    + Text.count(tally.labelled(), "labelled window")
                    + (path == null ? " (simulated signal)" : "")));
    if (turn != null) {
      output.line(
          "The turn    "
              + Text.percent(turn.before())
              + " before it, "
              + Text.percent(turn.recovering())
              + " in the next 15 s, and then "
              + Text.percent(turn.recovered())
              + "; without self-fitting, "
              + Text.percent(turn.withoutFitting()));
    }
    output.line(
        "Latency     "
            + Text.fixed(tally.latencyMs(0.5), 1)
            + " ms median, "
            + Text.fixed(tally.latencyMs(0.99), 1)
            + " ms p99, from frame to gesture"
            + (pace.isMax() ? ", queueing at full speed included" : ""));
    output.line(
        "Mismatches  "
            + tally.mismatches()
            + " of "
            + Text.count(tally.windows() + tally.missing(), "window")
            + ", live against offline");
    output.line("");
    output.line("Try next:");
    output.line("  ./myostream demo --turn 90    turn the band half-way, and watch it recover");
    output.line(
        "  ./myostream demo FOLDER       the same on your own recordings (docs/recordings.md)");
    output.line("  ./myostream evaluate FOLDER   score a model on every subject, with no server");
    output.line("  ./myostream up                keep a system running (docs/running.md)");
  }
}
