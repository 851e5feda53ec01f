package io.myostream.learning.paper;

import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Mlp;
import io.myostream.learning.search.Evolution;
import io.myostream.learning.search.Selection;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Tuning;
import io.myostream.signal.Numbers;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Each paper's experiment. Its settings are a budget for two cores, which a user's options
 * override.
 */
final class Designs {
  /** The same number of updates whatever the windows, with none held out. */
  private static final Map<String, String> EQUAL_UPDATES =
      Map.of("patience", "0", "epochs", "8", "epoch-steps", "25", "batch", "32");

  private static final List<Double> NOISE_RATIOS_DB = List.of(20.0, 10.0, 0.0);
  private static final Evolution SMALL_EVOLUTION = new Evolution(20, 10);

  private Designs() {}

  static void ashraf(Protocol protocol) {
    String model = "section-cnn";
    protocol.varies(model, "window", "hop", "overlap");
    Map<String, String> budget = Map.of("hop", "100ms", "epochs", "20", "patience", "0");
    protocol.step(
        "bayes",
        (seed, progress) -> {
          Tuning tuning =
              protocol.search(
                  "bayes",
                  protocol.study(protocol.options(model, budget, seed), protocol.subjects()),
                  "bayes",
                  8,
                  progress);
          protocol.recordDefaults("the paper's settings", tuning);
          Tuning.Shared shared = tuning.shared();
          protocol.record(
              "shared settings",
              shared == null
                  ? tuning.subjects().stream()
                      .collect(
                          Collectors.toMap(Tuning.Subject::name, one -> one.model().accuracy()))
                  : shared.testAccuracies());
        });
    protocol.step(
        "random",
        (seed, progress) ->
            protocol.search(
                "random",
                protocol.study(protocol.options(model, budget, seed), protocol.subjects()),
                "random",
                8,
                progress));
    Stream.of("the paper's settings", "shared settings", "random")
        .forEach(other -> protocol.compare("bayes", other));
    for (String overlap : List.of("0%", "80%")) {
      for (String window : List.of("100ms", "300ms")) {
        protocol.arm(
            window + " at " + overlap,
            seed ->
                protocol
                    .options(model, EQUAL_UPDATES, seed)
                    .with(Map.of("window", window, "overlap", overlap)));
      }
      protocol.compare("300ms at " + overlap, "100ms at " + overlap);
    }
    protocol.difference(
        "the longer window's gain at 80% over that at 0%",
        arms ->
            arms.contrast(
                Map.of(
                    "300ms at 80%", 1, "100ms at 80%", -1, "300ms at 0%", -1, "100ms at 0%", 1)));
  }

  static void kulwa(Protocol protocol) {
    for (String model : List.of("basic-cnn", "deep-cnn", "shallow-cnn", "ms-cnn")) {
      protocol.varies(model, "hop", "overlap", "kernel");
      Map<String, String> budget = new HashMap<>(EQUAL_UPDATES);
      budget.put("window", "125ms");
      BiFunction<String, String, String> cell =
          (overlap, kernel) -> {
            String name = model + " at " + overlap + ", kernel " + kernel;
            protocol.arm(
                name,
                seed ->
                    protocol
                        .options(model, budget, seed)
                        .with(Map.of("overlap", overlap, "kernel", kernel)));
            return name;
          };
      String disjoint = cell.apply("0%", "3");
      String overlapping = cell.apply("75%", "3");
      protocol.difference(model + ": 75% over 0%", arms -> arms.gain(overlapping, disjoint));
      // The paper leaves its multi-scale network out of the kernel sweep.
      if (!model.equals("ms-cnn")) {
        String wide = cell.apply("75%", "7");
        protocol.difference(model + ": kernel 7 over 3", arms -> arms.gain(wide, overlapping));
      }
    }
  }

  static void rezaee(Protocol protocol) {
    String model = "unet-bilstm";
    protocol.varies(model, "head");
    Map<String, String> budget =
        Map.of("window", "250ms", "hop", "100ms", "epochs", "10", "patience", "0");
    protocol.step(
        "defaults",
        (seed, progress) -> {
          Evaluation plain =
              protocol.evaluate(protocol.options(model, budget, seed), NOISE_RATIOS_DB, progress);
          protocol.record("defaults", plain.accuracies());
          for (SubjectResult result : plain.subjects()) {
            result
                .noise()
                .forEach(
                    point ->
                        protocol.record(
                            "defaults, "
                                + point.noise().name().toLowerCase(Locale.ROOT)
                                + " noise at "
                                + Numbers.plain(point.snrDb())
                                + " dB",
                            Map.of(result.subject(), point.accuracy())));
          }
        });
    protocol.arm(
        "no BiLSTM", seed -> protocol.options(model, budget, seed).with(Map.of("head", "dense")));
    protocol.step(
        "tuned",
        (seed, progress) ->
            protocol.search(
                "tuned",
                protocol.study(protocol.options(model, budget, seed), protocol.subjects()),
                "bayes",
                6,
                progress));
    protocol.compare("defaults", "no BiLSTM");
    protocol.compare("tuned", "defaults");
  }

  static void alotaibi(Protocol protocol) {
    Map<String, String> budget =
        Map.of("hop", "100ms", "steps", "20", "epochs", "12", "patience", "4", "rate", "0.003");
    Set<String> members = new TreeSet<>();
    protocol.step(
        "rnn-ensemble",
        (seed, progress) -> {
          Evaluation ensemble =
              protocol.evaluate(
                  protocol.options("rnn-ensemble", budget, seed), List.of(), progress);
          protocol.record("rnn-ensemble", ensemble.accuracies());
          for (String member : ensemble.memberAccuracies().keySet()) {
            members.add(member);
            protocol.record(member, ensemble.accuraciesOf(member));
          }
        });
    Stream.of("lstm", "attention-lstm")
        .forEach(model -> protocol.arm(model, seed -> protocol.options(model, budget, seed)));
    protocol.difference(
        "rnn-ensemble over its best member",
        arms ->
            arms.gain(
                "rnn-ensemble",
                Collections.max(
                    members, Comparator.comparingDouble(member -> arms.of(member).mean()))));
    protocol.compare("attention-lstm", "lstm");
  }

  /** Each person is tested on what was selected and tuned on the others alone. */
  static void aviles(Protocol protocol) {
    Map<String, String> budget =
        Map.of("window", "300ms", "hop", "300ms", "features", Mlp.FEATURES);
    for (String subject : protocol.subjects()) {
      protocol.step(
          subject,
          (seed, progress) -> {
            TrainingOptions network = protocol.options("mlp", budget, seed).splitBy("subject");
            network =
                network.given().contains("patience")
                    ? network
                    : network.with(Map.of("patience", "0"));
            TrainingOptions judge =
                new TrainingOptions(
                    "lda",
                    Map.of(
                        "features",
                        network.settings().getOrDefault("features", Mlp.FEATURES),
                        "shrinkage",
                        "0.02"),
                    network.recipe(),
                    "subject",
                    seed);
            List<String> one = List.of(subject);
            protocol.record(
                "all features",
                protocol.study(network, one).testAll(Map.of(), progress.step(0, 4)));
            Selection selection =
                Selection.run(protocol.study(judge, one), SMALL_EVOLUTION, progress.step(1, 4));
            Study selected =
                protocol.study(network.with(Map.of("features", selection.setting())), one);
            protocol.recordDefaults(
                "selected", protocol.search("pso", selected, "pso", 15, progress.step(2, 4)));
            protocol.search("gwo", selected, "gwo", 15, progress.step(3, 4));
          });
    }
    protocol.compare("selected", "all features");
    protocol.compare("pso", "selected");
    protocol.compare("gwo", "selected");
  }
}
