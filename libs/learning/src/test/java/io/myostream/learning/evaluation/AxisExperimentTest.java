package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.model.Models;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.learning.report.AxisReport;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.TrackingLag;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Targets;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.SignalPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AxisExperimentTest {
  private static final int RATE = 200;
  private static final int LENGTH = 40 * RATE;

  /** Noise on three channels: two follow each way of a speed, and one follows a force. */
  private static Recording wearer(int lagSamples) {
    Random random = new Random(1);
    Signal targets = new Signal(new float[2][LENGTH]);
    Signal signal = new Signal(new float[3][LENGTH]);
    for (int i = 0; i < LENGTH; i++) {
      targets.channel(0)[i] = (float) Math.pow(Math.sin(i * 1.3 / RATE), 3);
      targets.channel(1)[i] = (float) (50 * Math.max(0, Math.sin(i * 2.1 / RATE)));
      int then = Math.max(0, i - lagSamples);
      double[] efforts = {
        targets.channel(0)[then], -targets.channel(0)[then], targets.channel(1)[then] / 50
      };
      for (int c = 0; c < efforts.length; c++) {
        signal.channel(c)[i] = (float) ((0.05 + Math.max(0, efforts[c])) * random.nextGaussian());
      }
    }
    RecordingInfo info =
        new RecordingInfo("a", "1", "a", 3, RATE, "", 0, false, LENGTH, List.of(), List.of());
    return new Recording(
        info.withTargets(Targets.over(List.of("wrist", "force"), List.of(), LENGTH)),
        signal,
        targets);
  }

  private static float[] target(Recording recording, int axis) {
    return recording.targets().orElseThrow().channel(axis);
  }

  private static TrainedModel train(String model, Recording recording) {
    Map<String, String> quick =
        model.equals("ridge")
            ? Map.of()
            : Map.of(
                "epochs", "8", "units", "24", "rate", "0.02", "history-ms", "400", "noise", "0.2");
    return Experiment.run(
        Split.DEFAULT.lastFold(TargetRecordings.of(List.of(recording))),
        TrainingOptions.of(model, quick),
        new WindowCache(),
        Progress.NONE);
  }

  /** The outputs for each window of a scaled signal, through the live signal path. */
  private static float[][] outputs(Classifier model, Signal signal, float scale) {
    Signal scaled = signal.slice(0, 8 * RATE);
    for (int c = 0; c < scaled.channels(); c++) {
      for (int i = 0; i < scaled.length(); i++) {
        scaled.channel(c)[i] *= scale;
      }
    }
    Extractor extractor = model.recipe().extractor();
    List<float[]> tensors = new ArrayList<>();
    new SignalPath(model.recipe())
        .push(
            scaled,
            (end, window) -> {
              tensors.add(new float[model.tensorSize()]);
              extractor.extract(window, tensors.get(tensors.size() - 1), 0);
            });
    return model.classify(tensors.size(), (i, buffer) -> buffer.put(tensors.get(i)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ridge", "axes-mlp", "axes-gru", "best-axes"})
  void everyModelLearnsAndScalingAContractionUpNeverLowersItsOutput(String name) {
    Recording wearer = wearer(0);
    TrainedModel trained = train(name, wearer);
    assertThat(trained.card().scores().get("meanR2")).isGreaterThan(0.75);
    assertThat(trained.axes().orElseThrow().validation()).hasSize(name.equals("best-axes") ? 2 : 0);
    try (Classifier model = Classifier.load(ForeignModel.check(trained.onnx(), null).onnx())) {
      List<TrainedAxes.Axis> axes = TrainedAxes.of(model).axes();
      assertThat(axes).extracting(TrainedAxes.Axis::speed).containsExactly(true, false);
      float[][] before = outputs(model, wearer.signal(), 0);
      for (float scale = 0.05f; scale < 200; scale *= 1.7f) {
        float[][] after = outputs(model, wearer.signal(), scale);
        for (int w = 0; w < after.length; w++) {
          for (int i = 0; i < axes.size(); i++) {
            double was = before[w][i] - axes.get(i).rest();
            double gain = (after[w][i] - before[w][i]) * Math.signum(was);
            assertThat(gain).isGreaterThan(-1e-4 * axes.get(i).reach());
          }
        }
        before = after;
      }
      assertThat(Arrays.stream(before).mapToDouble(row -> row[1]).max().orElseThrow())
          .isGreaterThan(30);
    }
  }

  @Test
  void nothingOnTheTestSideChangesTheModel() {
    Recording changed = wearer(0);
    Arrays.fill(changed.signal().channel(0), LENGTH * 4 / 5, LENGTH, 9);
    Arrays.fill(target(changed, 1), LENGTH * 4 / 5, LENGTH - 300, 70);
    try (Classifier one = Classifier.load(train("ridge", wearer(0)).onnx());
        Classifier other = Classifier.load(train("ridge", changed).onnx())) {
      assertThat(outputs(other, changed.signal(), 1))
          .isDeepEqualTo(outputs(one, changed.signal(), 1));
    }
  }

  @Test
  void gapsAndWildValuesAreLeftOutAndAConstantTargetIsNamed() {
    Recording wearer = wearer(0);
    Arrays.fill(target(wearer, 0), 0.5f);
    Arrays.fill(target(wearer, 1), 1000, 1200, -9999);
    Arrays.fill(target(wearer, 1), 3000, 3500, Float.NaN);
    AxisResult result = train("ridge", wearer).axes().orElseThrow();
    assertThat(result.warnings())
        .satisfiesExactly(
            text -> assertThat(text).contains("'wrist' is constant"),
            text -> assertThat(text).contains("'force' is wild at 200 samples, such as -9999"));
    assertThat(result.scores().orElseThrow().meanR2()).isGreaterThan(0.75);

    Arrays.fill(target(wearer, 1), 3);
    assertThatThrownBy(() -> train("ridge", wearer))
        .hasMessageContaining("every target is constant");
  }

  @Test
  void whatDoesNotFitAxesIsRefused() {
    assertThat(Models.forAxes("mlp")).isEqualTo("axes-mlp");
    assertThatThrownBy(() -> Models.forAxes("lda")).hasMessageContaining("cannot learn continuous");
    assertThatThrownBy(() -> TrainingOptions.of("ridge", Map.of("features", "HTD")))
        .hasMessageContaining("with the feature ZC");
    Recording wearer = wearer(0);
    Recording plain = new Recording(wearer.info().withTargets(Targets.NONE), wearer.signal());
    assertThatThrownBy(() -> train("ridge", plain))
        .hasMessageContaining("the recordings have none");
  }

  @Test
  void scoresAreThoseWorkedOutByHand() {
    AxisScores scores =
        AxisScores.of(
            List.of("a", "still"),
            List.of(
                new AxisPrediction(new float[] {0, 1}, new float[] {1, 1}),
                new AxisPrediction(new float[] {2, 1}, new float[] {2, 1}),
                new AxisPrediction(new float[] {4, 1}, new float[] {3, 4})));
    assertThat(scores.axes())
        .containsExactly(
            new AxisScores.PerAxis("a", 0.75, 2.0 / 3, 1.0),
            new AxisScores.PerAxis("still", null, 1, null));
    assertThat(scores.meanR2()).isEqualTo(0.75);
  }

  @Test
  void theReportPlotsEachAxisOverItsTruth() {
    String page =
        AxisReport.ofJob("<b>", TrainingOptions.of("ridge", Map.of()), train("ridge", wearer(0)));
    assertThat(page.split("<svg", -1)).hasSize(3);
    assertThat(page).contains("truth", "prediction", "force").doesNotContain("<b>", "NaN");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50, 120})
  void aWearersLagIsFoundAndAllowedFor(int lagSamples) {
    Recording late = wearer(lagSamples);
    TrackingLag lag = TrackingLag.estimate(List.of(late));
    assertThat(lag.seconds()).isCloseTo((double) lagSamples / RATE, within(0.03));
    assertThat(lag.explained().values()).allMatch(share -> share > 0.8);
    assertThat(TrackingLag.estimate(List.of(lag.allowFor(late))).seconds()).isLessThan(0.03);
  }
}
