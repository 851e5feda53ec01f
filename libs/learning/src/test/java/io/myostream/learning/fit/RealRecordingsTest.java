package io.myostream.learning.fit;

import static io.myostream.learning.fit.Played.accuracy;
import static io.myostream.learning.fit.Played.windows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.TestSessions;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Refresh;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.fit.Played.Labelled;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Signal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of docs/self-fitting.md that no command gives. It prints each person's. */
@Tag("thorough")
class RealRecordingsTest {
  private static final Control OFF = Control.of(Map.of("self-fit", "off"));
  private static final double TEN_MINUTES_MS = 600_000;

  private final Map<String, List<Double>> figures = new LinkedHashMap<>();

  @ParameterizedTest
  @ValueSource(strings = {"myo-shift", "myo"})
  void tenMinutesOfAnythingElseCostUnderAPoint(String name) {
    FileDataset dataset = open(name);
    FileDataset daily = open("myo-daily");
    List<String> people = dataset.subjects();
    for (int p = 0; p < people.size(); p++) {
      Fold fold = Split.DEFAULT.lastFold(dataset.load(people.get(p)));
      try (Classifier model = Classifier.load(train(fold, Map.of()))) {
        List<Recording> day = daily.load(daily.subjects().get(p % daily.subjects().size()));
        List<Labelled> activity =
            windows(model, Signal.join(day.stream().map(Recording::signal).toList()), end -> "");
        List<String> movements = new ArrayList<>(model.card().gestures());
        movements.remove("rest");
        List<Recording> sessions = TestSessions.of(fold.test(), model.recipe(), 0);
        Map<String, Double> own = new LinkedHashMap<>();
        for (int s = 0; s < sessions.size(); s++) {
          List<Labelled> gestures = windows(model, sessions.get(s));
          // The long hold is another session's, so that it is none of the scored windows.
          List<Labelled> other = windows(model, sessions.get((s + 1) % sessions.size()));
          // Each session meets the activities in another order.
          Collections.rotate(activity, activity.size() / sessions.size());
          Map<String, List<Labelled>> preludes = new LinkedHashMap<>();
          preludes.put("fresh", List.of());
          preludes.put("rest", only(other, "rest"));
          preludes.put("one gesture", only(other, movements.get((p + s) % movements.size())));
          preludes.put("activity", activity);
          preludes.forEach(
              (kind, prelude) ->
                  own.merge(kind, after(model, prelude, gestures) / sessions.size(), Double::sum));
        }
        own.forEach(this::note);
      }
    }
    print(name);
    for (String kind : List.of("rest", "one gesture", "activity")) {
      assertThat(mean(kind)).as(kind).isGreaterThan(mean("fresh") - 0.01);
    }
  }

  private static double after(Classifier model, List<Labelled> prelude, List<Labelled> gestures) {
    Played device = new Played(model, Control.DEFAULTS);
    if (!prelude.isEmpty()) {
      device.repeat(prelude, (int) (TEN_MINUTES_MS / model.card().recipe().hopMs()));
    }
    return accuracy(device.play(gestures));
  }

  private static List<Labelled> only(List<Labelled> windows, String gesture) {
    return windows.stream().filter(one -> one.gesture().equals(gesture)).toList();
  }

  @Test
  void aRefreshBeatsBothTheOldModelAndTheOneRepetitionAlone() {
    FileDataset dataset = open("myo-days");
    Map<String, String> recipe = Map.of("window", "50", "hop", "10", "filter", "none");
    for (String person : dataset.subjects()) {
      Fold fold = Split.DEFAULT.lastFold(dataset.load(person));
      byte[] present = train(fold, recipe);
      List<String> days = fold.test().stream().map(Repetition::session).distinct().toList();
      Map<String, Double> own = new LinkedHashMap<>();
      for (String day : days) {
        List<Repetition> all = fold.test().stream().filter(r -> r.session().equals(day)).toList();
        int lowest = all.stream().mapToInt(r -> r.span().repetition()).min().orElseThrow();
        List<Repetition> first = all.stream().filter(r -> r.span().repetition() == lowest).toList();
        List<Repetition> later = all.stream().filter(r -> !first.contains(r)).toList();
        Map<String, byte[]> models = new LinkedHashMap<>();
        models.put("old", present);
        models.put(
            "alone", train(new Fold("none", first, List.of(), Fold.Sharing.NOTHING), recipe));
        models.put(
            "refreshed",
            Refresh.train(
                    new BaseModel(present), files(fold.training()), files(first), Progress.NONE)
                .onnx());
        models.forEach(
            (kind, file) -> {
              try (Classifier model = Classifier.load(file)) {
                List<Labelled> test =
                    windows(model, TestSessions.of(later, model.recipe(), 0).get(0));
                double fixed = accuracy(new Played(model, OFF).play(test));
                own.merge(kind, fixed / days.size(), Double::sum);
                own.merge(
                    kind + ", self-fitting",
                    after(model, List.of(), test) / days.size(),
                    Double::sum);
              }
            });
      }
      own.forEach(this::note);
    }
    print("myo-days");
    assertThat(mean("refreshed")).isGreaterThan(mean("old") + 0.01).isGreaterThan(mean("alone"));
  }

  private static List<Recording> files(List<Repetition> repetitions) {
    return repetitions.stream().map(Repetition::recording).distinct().toList();
  }

  private static byte[] train(Fold fold, Map<String, String> recipe) {
    return Experiment.run(
            new Fold("none", fold.training(), List.of(), Fold.Sharing.NOTHING),
            TrainingOptions.of("best", Map.of()).with(recipe),
            new WindowCache(),
            Progress.NONE)
        .onnx();
  }

  private static FileDataset open(String name) {
    String root = System.getenv().getOrDefault("MYOSTREAM_DATA", "");
    assumeTrue(!root.isEmpty(), "set MYOSTREAM_DATA to the folder of the public datasets");
    return FileDataset.open(Path.of(root, name), Map.of("layout", "ring"));
  }

  private void note(String kind, double figure) {
    figures.computeIfAbsent(kind, first -> new ArrayList<>()).add(figure);
  }

  private double mean(String kind) {
    return figures.getOrDefault(kind, List.of()).stream()
        .mapToDouble(figure -> figure)
        .average()
        .orElseThrow();
  }

  private void print(String name) {
    figures.forEach(
        (kind, each) ->
            System.out.printf(
                Locale.ROOT,
                "%s, %s: %.2f %% %s%n",
                name,
                kind,
                100 * mean(kind),
                each.stream().map(one -> Math.round(1000 * one) / 10.0).toList()));
  }
}
