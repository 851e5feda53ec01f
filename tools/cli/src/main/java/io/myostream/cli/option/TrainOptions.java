package io.myostream.cli.option;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.cli.client.Api;
import io.myostream.learning.data.Pairs;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How to train, whichever the model. */
public final class TrainOptions {
  /** The help for a command's {@code --model} option. */
  public static final String MODEL_HELP =
      "The architecture (default: " + Models.DEFAULT + "). 'myostream architectures' lists them.";

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Change a setting of the model. 'myostream architectures NAME' lists them.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--features",
      paramLabel = "LIST",
      description = "The features of a feature model, such as HTD or MAV,ZC.")
  @Nullable String features;

  @Option(
      names = "--from-singles",
      description = "Learn gestures such as flexion+close from their single movements alone.")
  boolean fromSingles;

  @Option(
      names = "--pairs",
      paramLabel = "LIST",
      description =
          "Which pairs to learn from singles, such as flexion+close,extension+close (default: those"
              + " that the recordings name, or else any two movements of different joints).")
  @Nullable String pairs;

  @Mixin WindowOptions windows;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  private final Set<String> warned = new HashSet<>();

  @Option(
      names = "--split",
      description =
          "manifest, repetition, session, subject, k-fold[:K] or random-windows (default: the"
              + " manifest's, else repetition).")
  String split = Split.DEFAULT.toString();

  @Option(names = "--seed", description = "The same seed gives the same model (default: 0).")
  long seed;

  @Option(
      names = "--train-repetitions",
      paramLabel = "N",
      description = "Learn from only the first N repetitions of each gesture.")
  int repetitions;

  @Option(names = "--int8", description = "Store the weights as 8-bit integers, for small devices.")
  boolean int8;

  /** The options for fine-tuning the model of a card. Refuses another architecture. */
  public TrainingOptions from(ModelCard base, @Nullable String model) {
    if (model != null && !model.equalsIgnoreCase(base.model())) {
      throw new IllegalArgumentException(
          "--from names a " + base.model() + " model, so leave out --model " + model);
    }
    return forModel(base.model()).following(base);
  }

  /**
   * The options for a job on a server, which fine-tunes the published model {@code from}, if any.
   */
  public TrainingOptions forJob(Api api, @Nullable String model, @Nullable String from) {
    if (from == null) {
      warnIfNotFineTuning();
      return forModel(requireNonNullElse(model, Models.DEFAULT));
    }
    if (Files.isRegularFile(Path.of(from))) {
      throw new IllegalArgumentException(
          "here --from takes a model's id; get one with 'myostream models upload "
              + from
              + " --subject NAME'");
    }
    return from(
        ModelCard.fromJson(api.get("models/" + Api.escape(from)).path("card").toString()), model);
  }

  /** Warns of a setting that only fine-tuning uses. Call it where nothing is fine-tuned. */
  public void warnIfNotFineTuning() {
    if (settings.containsKey("prior")) {
      warn("the setting prior does nothing without --from");
    }
  }

  public long seed() {
    return seed;
  }

  /** Whether the split lets test windows overlap training windows. */
  public boolean leaks() {
    return Split.parse(split).kind() == Split.Kind.RANDOM_WINDOWS;
  }

  /** The options for one model. */
  public TrainingOptions forModel(String model) {
    return forModels(List.of(model)).get(0);
  }

  /** The options for each of several models. A setting goes to those that have it. */
  public List<TrainingOptions> forModels(List<String> models) {
    Map<String, String> all = new LinkedHashMap<>(settings);
    if (features != null) {
      all.put("features", features);
    }
    if (pairs != null) {
      all.put(Pairs.SETTING, pairs);
    } else if (fromSingles) {
      all.putIfAbsent(Pairs.SETTING, Pairs.AUTO);
    }
    return models.stream()
        .map(
            model -> {
              Map<String, String> own = new LinkedHashMap<>(all);
              own.keySet()
                  .removeIf(
                      name ->
                          !has(model, name) && models.stream().anyMatch(other -> has(other, name)));
              TrainingOptions options =
                  new TrainingOptions(model, own, windows.recipe(), split, seed, repetitions, int8);
              options.warnings().forEach(this::warn);
              return options;
            })
        .toList();
  }

  private void warn(String warning) {
    if (warned.add(warning)) {
      command.commandLine().getErr().println("Warning: " + warning);
    }
  }

  private static boolean has(String model, String setting) {
    return Settings.of(Models.named(model).defaults()).stream()
        .anyMatch(entry -> entry.name().equals(setting));
  }
}
