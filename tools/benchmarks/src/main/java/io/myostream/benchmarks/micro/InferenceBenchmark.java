package io.myostream.benchmarks.micro;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.myostream.benchmarks.Workload;
import io.myostream.classifier.Classifier;
import io.myostream.learning.model.Models;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Recipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One window through our classifier, and through ONNX Runtime alone. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class InferenceBenchmark {
  /** The cost of one window, in microseconds and in bytes allocated. */
  public record Row(
      String model,
      double micros,
      double errorMicros,
      double bytes,
      double bareMicros,
      double bareErrorMicros,
      double bareBytes,
      double timesBare) {}

  /** The model's file. */
  @Param("")
  public String file = "";

  private Classifier classifier;
  private OrtSession session;
  private OnnxTensor input;
  private Map<String, OnnxTensor> inputs;
  private float[] tensor;

  /** For JMH. */
  public InferenceBenchmark() {}

  /** Measures a network and a discriminant, for 8 channels at 200 Hz. */
  public static List<Row> run(Consumer<String> notes) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (String model : List.of("ms-cnn", Models.DEFAULT)) {
      notes.accept("Measuring " + model);
      Path onnx = Files.createTempFile("myostream-bench", ".onnx");
      try {
        Files.write(onnx, new Workload(model, 8, 200).onnx());
        Map<String, String> file = Map.of("file", onnx.toString());
        Jmh.Cost ours = Jmh.measure(InferenceBenchmark.class, "classify", file, false);
        Jmh.Cost bare = Jmh.measure(InferenceBenchmark.class, "bare", file, false);
        rows.add(
            new Row(
                model,
                ours.micros(),
                ours.errorMicros(),
                ours.bytes(),
                bare.micros(),
                bare.errorMicros(),
                bare.bytes(),
                ours.micros() / bare.micros()));
      } finally {
        Files.delete(onnx);
      }
    }
    return rows;
  }

  /** Loads the model both ways. */
  @Setup
  public void load() throws IOException, OrtException {
    byte[] onnx = Files.readAllBytes(Path.of(file));
    classifier = Classifier.load(onnx);
    Recipe recipe = classifier.recipe();
    Signal signal =
        new SimulatedArm(1, 1, recipe.channels(), recipe.sampleRateHz())
            .next(recipe.segmentation().length());
    tensor = new float[classifier.tensorSize()];
    recipe.extractor().extract(new Window(signal, 0, signal.length()), tensor, 0);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      session = OrtEnvironment.getEnvironment().createSession(onnx, options);
    }
    input =
        OnnxTensor.createTensor(
            OrtEnvironment.getEnvironment(),
            ByteBuffer.allocateDirect(Float.BYTES * tensor.length)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer()
                .put(tensor)
                .flip(),
            Stream.concat(Stream.of(1), recipe.shape().stream())
                .mapToLong(Integer::longValue)
                .toArray());
    inputs = Map.of(session.getInputNames().iterator().next(), input);
  }

  /** From a window's tensor to its probabilities. */
  @Benchmark
  public float[][] classify() {
    return classifier.classify(1, (index, buffer) -> buffer.put(tensor));
  }

  /** The call alone: its input is ready, and its output is not read. */
  @Benchmark
  public void bare() throws OrtException {
    session.run(inputs).close();
  }

  /** Releases the native memory. */
  @TearDown
  public void close() throws OrtException {
    input.close();
    session.close();
    classifier.close();
  }
}
