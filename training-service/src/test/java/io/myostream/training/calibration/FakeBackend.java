package io.myostream.training.calibration;

import io.myostream.learning.evaluation.Scores;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.Backend.Samples;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.job.JobRequest;
import io.myostream.training.registry.Warning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Labels, a job and deployments whose outcomes a test decides. */
final class FakeBackend implements Backend {
  static final LabelCheck GOOD = new LabelCheck(false, "", "", List.of());

  final Map<String, Samples> samples = new LinkedHashMap<>();
  final Map<String, LabelCheck> checks = new HashMap<>();
  final List<JobRequest> jobs = new ArrayList<>();
  final Map<String, String> deployed = new HashMap<>();
  Function<String, LabelCheck> checkOfGesture = gesture -> GOOD;
  final Map<String, Duration> holds = new HashMap<>();
  final Map<String, String> gestures = new LinkedHashMap<>();
  Map<String, String> settings = Map.of();
  Optional<Serving> serving = Optional.empty();
  Training training = new Training("j1", true, 0, "", "", null, Map.of());

  /** Scores for rest, fist and point, from windows by true and predicted gesture. */
  static Scores scores(int[]... confusion) {
    int all = Arrays.stream(confusion).flatMapToInt(Arrays::stream).sum();
    double accuracy = (double) IntStream.range(0, 3).map(g -> confusion[g][g]).sum() / all;
    return new Scores(
        all,
        3,
        accuracy,
        0,
        1,
        0,
        0,
        0,
        Scores.perGesture(List.of("rest", "fist", "point"), confusion),
        Arrays.stream(confusion).map(row -> Arrays.stream(row).boxed().toList()).toList());
  }

  void finishWith(int[]... confusion) {
    training = new Training("j1", false, 1, "done", "m1", scores(confusion), Map.of());
  }

  @Override
  public void label(String labelId, String subject, String gesture, Samples span) {
    samples.put(labelId, span);
    gestures.put(labelId, gesture);
    checks.put(labelId, checkOfGesture.apply(gesture));
  }

  @Override
  public void withdraw(String labelId) {
    samples.remove(labelId);
    gestures.remove(labelId);
    checks.remove(labelId);
  }

  @Override
  public Map<String, LabelCheck> labelsOf(String subject) {
    return checks;
  }

  @Override
  public String submit(JobRequest request) {
    jobs.add(request);
    return "j1";
  }

  @Override
  public Training training(String jobId) {
    return training;
  }

  @Override
  public void cancel(String jobId) {
    training = new Training(jobId, false, 0, "cancelled", "", null, Map.of());
  }

  @Override
  public List<Warning> warnings(String deviceId, String modelId, Map<String, String> control) {
    return deployed.getOrDefault(deviceId, modelId).equals(modelId)
        ? List.of()
        : List.of(new Warning("other-wearer", "another's"));
  }

  @Override
  public void deploy(String deviceId, String subject, String modelId, Map<String, String> control) {
    deployed.put(deviceId, modelId);
    settings = control;
  }

  @Override
  public Optional<Serving> serving(String deviceId) {
    return serving;
  }

  @Override
  public void requirePossible(String subject, Plan plan) {}

  @Override
  public void hold(String deviceId, String holder, Duration time) {
    holds.compute(holder, (name, before) -> time.isZero() ? null : time);
  }
}
