package io.myostream.benchmarks;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.chain.StreamScorer;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Lda;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A kind of simulated device, and a model trained for it with the default recipe. The model rejects
 * other activity, and fits itself to the ring.
 */
public final class Workload {
  /** The time from one frame to the next, which is also the default hop. */
  public static final long FRAME_MICROS = 40_000;

  private static final double MICROVOLTS_PER_COUNT = 0.1;

  private final byte[] onnx;
  private final ModelCard card;
  private final String devicePrefix;
  private final List<byte[]> frames;
  private final int frameSamples;
  private final Expected[] expected;

  /** What the model makes of a window offline, with no self-fitting. */
  public record Expected(String topGesture, float confidence) {}

  /**
   * Trains the model. A network of gestures gets one epoch, since its speed does not depend on its
   * weights.
   */
  public Workload(String model, int channels, double rateHz) {
    Model architecture = Models.named(model).defaults();
    boolean axes = architecture.task() == Task.AXES;
    SimulatedDataset dataset =
        new SimulatedDataset(1, channels, rateHz)
            .of(axes ? SimulatedDataset.Content.TRACKING : SimulatedDataset.Content.GESTURES);
    List<Recording> recordings = dataset.load(dataset.subjects().get(0));
    TrainedModel trained =
        Experiment.run(
            Split.DEFAULT.lastFold(axes ? TargetRecordings.of(recordings) : recordings),
            TrainingOptions.of(
                model, axes || architecture instanceof Lda ? Map.of() : Map.of("epochs", "1")),
            new WindowCache(),
            Progress.NONE);
    onnx = trained.onnx();
    card = trained.card();
    frameSamples = card.recipe().hop();
    devicePrefix = model + "-" + channels + "-";
    frames = new ArrayList<>();
    Signal signal = recordings.get(recordings.size() - 1).signal();
    for (int from = 0; from + frameSamples <= signal.length(); from += frameSamples) {
      ByteBuffer counts =
          ByteBuffer.allocate(Short.BYTES * channels * frameSamples).order(LITTLE_ENDIAN);
      for (int i = from; i < from + frameSamples; i++) {
        for (int c = 0; c < channels; c++) {
          counts.putShort(
              (short)
                  Math.max(
                      -Short.MAX_VALUE,
                      Math.min(Short.MAX_VALUE, signal.channel(c)[i] / MICROVOLTS_PER_COUNT)));
        }
      }
      frames.add(counts.array());
    }
    expected = new Expected[frames.size()];
    if (!axes) {
      scoreOffline();
    }
  }

  private Workload(Workload same, String devicePrefix) {
    this.devicePrefix = devicePrefix;
    onnx = same.onnx;
    card = same.card;
    frames = same.frames;
    frameSamples = same.frameSamples;
    expected = same.expected;
  }

  /** The same on other devices. */
  public Workload named(String name) {
    return new Workload(this, name + "-");
  }

  /** It goes round twice, so that the filters have settled where the recording starts again. */
  private void scoreOffline() {
    try (Classifier model = Classifier.load(onnx)) {
      StreamScorer scorer = new StreamScorer(model, Control.DEFAULTS, "");
      for (int index = 0; index < 2 * frames.size(); index++) {
        int place = place("offline", index);
        scorer.push(
            new Signal(Frames.values(frame("offline", "offline", index, 0))),
            window -> {
              int top = Classifier.top(window.outputs());
              expected[place] = new Expected(card.gestures().get(top), window.outputs()[top]);
            });
      }
    }
  }

  /** For a device's window that ends at this sample; null for a model of axes. */
  public @Nullable Expected expected(String deviceId, long endSample) {
    return expected[place(deviceId, endSample / frameSamples - 1)];
  }

  private int place(String deviceId, long index) {
    return Math.floorMod(index + 37L * deviceId.hashCode(), frames.size());
  }

  /** The model's file, not a copy. */
  public byte[] onnx() {
    return onnx;
  }

  public ModelCard card() {
    return card;
  }

  /** The id of one of its devices. */
  public String device(int number) {
    return devicePrefix + number;
  }

  /**
   * A session's frame of this index. The devices go round one recording, each from its own place.
   */
  public EmgFrame frame(String deviceId, String sessionId, long index, long capturedAtMicros) {
    return new EmgFrame(
        deviceId,
        sessionId,
        index * frameSamples,
        card.recipe().sampleRateHz(),
        card.recipe().channels(),
        SampleEncoding.INT16,
        ByteBuffer.wrap(frames.get(place(deviceId, index))),
        MICROVOLTS_PER_COUNT,
        SimulatedArm.UNIT,
        capturedAtMicros);
  }

  @Override
  public String toString() {
    return card.model()
        + ", "
        + Recipe.describe(card.recipe().channels(), card.recipe().sampleRateHz());
  }
}
