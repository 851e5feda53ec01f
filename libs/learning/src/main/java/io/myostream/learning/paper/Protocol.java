package io.myostream.learning.paper;

import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Tuning;
import io.myostream.learning.statistics.Arms;
import io.myostream.learning.statistics.Estimate;
import io.myostream.learning.training.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/** The steps of one paper's experiment, and the differences to draw from them. */
final class Protocol {
  private final Paper.Request request;
  private final Arms arms = new Arms();
  private final List<BiConsumer<Long, Progress>> steps = new ArrayList<>();
  private final Map<String, Supplier<Estimate>> differences = new LinkedHashMap<>();

  Protocol(Paper.Request request) {
    this.request = request;
  }

  /** A model's options: the experiment's settings where the user has given none, with this seed. */
  TrainingOptions options(String model, Map<String, String> defaults, long seed) {
    TrainingOptions given = request.options().apply(model);
    Map<String, String> open = new HashMap<>(defaults);
    open.keySet().removeAll(given.given());
    return given.with(open).seeded(seed);
  }

  /** Refuses an option that the experiment varies itself. */
  void varies(String model, String... names) {
    for (String name : names) {
      if (request.options().apply(model).given().contains(name)) {
        throw new IllegalArgumentException(
            "this experiment varies " + name + " itself; leave that option out");
      }
    }
  }

  List<String> subjects() {
    return request.subjects();
  }

  Study study(TrainingOptions options, List<String> subjects) {
    return new Study(request.dataset(), subjects, options, request.journal());
  }

  /** Adds work that is done once for each seed. */
  void step(String name, BiConsumer<Long, Progress> work) {
    steps.add((seed, progress) -> work.accept(seed, progress.named(name)));
  }

  /** Adds a step that scores one method. */
  void arm(String name, LongFunction<TrainingOptions> options) {
    step(
        name,
        (seed, progress) ->
            record(name, evaluate(options.apply(seed), List.of(), progress).accuracies()));
  }

  Evaluation evaluate(TrainingOptions options, List<Double> noiseRatiosDb, Progress progress) {
    return Evaluation.run(
        request.dataset(), subjects(), options, Evaluation.Extras.noise(noiseRatiosDb), progress);
  }

  /** Searches, and records each subject's test accuracy under this name. */
  Tuning search(String arm, Study study, String strategy, int defaultTrials, Progress progress) {
    Tuning tuning =
        Tuning.run(
            study,
            new SearchOptions(
                strategy,
                null,
                Objects.requireNonNullElse(request.trials(), defaultTrials),
                null,
                null,
                null,
                null,
                null,
                false),
            progress);
    tuning
        .subjects()
        .forEach(subject -> record(arm, Map.of(subject.name(), subject.model().accuracy())));
    return tuning;
  }

  /** Records what the same search's defaults gave. */
  void recordDefaults(String arm, Tuning tuning) {
    tuning
        .subjects()
        .forEach(subject -> record(arm, Map.of(subject.name(), subject.defaultsAccuracy())));
  }

  void record(String arm, Map<String, Double> bySubject) {
    arms.add(arm, bySubject);
  }

  void compare(String arm, String over) {
    differences.put(arm + " over " + over, () -> arms.gain(arm, over));
  }

  /** Adds any other difference, which is worked out at the end. */
  void difference(String name, Function<Arms, Estimate> estimate) {
    differences.put(name, () -> estimate.apply(arms));
  }

  Findings run(Progress progress) {
    int done = 0;
    for (long seed : request.seeds()) {
      for (BiConsumer<Long, Progress> step : steps) {
        step.accept(seed, progress.step(done++, steps.size() * request.seeds().size()));
      }
    }
    Findings findings =
        new Findings(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    for (String arm : arms.names()) {
      findings.accuracies().put(arm, arms.of(arm));
      findings.bySubject().put(arm, arms.bySubject(arm));
    }
    differences.forEach((name, estimate) -> findings.differences().put(name, estimate.get()));
    return findings;
  }
}
