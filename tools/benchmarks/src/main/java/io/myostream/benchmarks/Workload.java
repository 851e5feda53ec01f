package io.myostream.benchmarks;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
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
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A kind of simulated device, and a model trained for it with the default recipe. */
public final class Workload {
  /** The time from one frame to the next, which is also the default hop. */
  public static final long FRAME_MICROS = 40_000;

  private static final double MICROVOLTS_PER_COUNT = 0.1;

  private final byte[] onnx;
  private final ModelCard card;
  private final List<byte[]> frames = new ArrayList<>();
  private final int frameSamples;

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
    return card.model() + "-" + card.recipe().channels() + "-" + number;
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
        ByteBuffer.wrap(
            frames.get(Math.floorMod(index + 37L * deviceId.hashCode(), frames.size()))),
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
