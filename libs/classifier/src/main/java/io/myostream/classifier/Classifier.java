package io.myostream.classifier;

import static java.util.Objects.requireNonNull;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.OrtSession.SessionOptions;
import ai.onnxruntime.TensorInfo;
import io.myostream.signal.recipe.Recipe;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A model file loaded into ONNX Runtime. One thread uses it at a time, and its owner closes it
 * after the last use: closing a running session crashes the JVM.
 */
public final class Classifier implements ChainModel, AutoCloseable {
  /** Larger batches are no faster, and their activations take memory. */
  private static final int MAX_BATCH = 64;

  private static final OrtEnvironment RUNTIME = start();

  private final OrtSession session;
  private final OrtSession.RunOptions runs;
  private final Map<String, String> metadata;
  private final Map<ModelPart<?>, Object> parts = new ConcurrentHashMap<>();
  private final ModelCard card;
  private final Recipe recipe;
  private final String inputName;
  private final long[] shape;
  private final int tensorSize;
  private final int maxBatch;
  private FloatBuffer input = FloatBuffer.allocate(0);
  private boolean closed;

  /** Writes the tensor of one window of a batch. */
  @FunctionalInterface
  public interface Tensors {
    /** Puts the values of window {@code index} at the buffer's position. */
    void put(int index, FloatBuffer buffer);
  }

  private Classifier(OrtSession session) throws OrtException {
    this.session = session;
    metadata = session.getMetadata().getCustomMetadata();
    String json = metadata.get(ModelCard.METADATA_KEY);
    if (json == null) {
      throw new IllegalArgumentException("the ONNX file has no Myostream card in its metadata");
    }
    card = ModelCard.fromJson(json);
    recipe = card.recipe().parse();
    inputName = session.getInputNames().iterator().next();
    shape =
        ((TensorInfo) requireNonNull(session.getInputInfo().get(inputName)).getInfo()).getShape();
    // A model made elsewhere may take one window at a time.
    maxBatch = shape[0] == 1 ? 1 : MAX_BATCH;
    tensorSize = recipe.tensorSize();
    runs = new OrtSession.RunOptions();
  }

  private static OrtEnvironment start() {
    try {
      OrtEnvironment runtime =
          OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      runtime.setTelemetry(false);
      return runtime;
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime did not start", e);
    }
  }

  /** Loads ONNX Runtime's native library now, rather than with the first model. */
  public static void startRuntime() {
    requireNonNull(RUNTIME);
  }

  /** Loads a model file, or refuses it. */
  public static Classifier load(byte[] onnx) {
    try (SessionOptions options = new SessionOptions()) {
      // Many small models share few cores: a pool per session would only spin.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
      // Unpacks int8 weights once, rather than for every window.
      options.addConfigEntry("session.disable_quant_qdq", "1");
      OrtSession session = RUNTIME.createSession(onnx, options);
      try {
        return new Classifier(session);
      } catch (OrtException | RuntimeException e) {
        session.close();
        throw e;
      }
    } catch (OrtException e) {
      throw new IllegalArgumentException(
          "ONNX Runtime cannot load the model: " + e.getMessage(), e);
    }
  }

  @Override
  public ModelCard card() {
    return card;
  }

  @Override
  public <T> Optional<T> part(ModelPart<T> kind) {
    return Optional.ofNullable(metadata.get(kind.metadataKey()))
        .map(text -> parts.computeIfAbsent(kind, first -> kind.parser().apply(card, text)))
        .map(kind.type()::cast);
  }

  @Override
  public float[] run(float[] tensor) {
    return classify(1, (index, buffer) -> buffer.put(tensor))[0];
  }

  public Recipe recipe() {
    return recipe;
  }

  /** The number of values in one window's tensor. */
  public int tensorSize() {
    return tensorSize;
  }

  /** For each of {@code count} windows, the probability of each gesture of the card. */
  public float[][] classify(int count, Tensors tensors) {
    float[][] probabilities = new float[count][card.gestures().size()];
    for (int from = 0; from < count; from += maxBatch) {
      int size = Math.min(maxBatch, count - from);
      if (input.capacity() < size * tensorSize) {
        input =
            ByteBuffer.allocateDirect(Float.BYTES * size * tensorSize)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
      }
      input.clear();
      for (int i = 0; i < size; i++) {
        tensors.put(from + i, input);
      }
      FloatBuffer output = runBatch(size);
      if (output.remaining() != size * card.gestures().size()) {
        throw new IllegalArgumentException(
            "the model gave "
                + output.remaining()
                + " values for "
                + size
                + " windows of "
                + card.gestures().size()
                + " gestures");
      }
      for (int i = 0; i < size; i++) {
        output.get(probabilities[from + i]);
      }
    }
    return probabilities;
  }

  private FloatBuffer runBatch(int size) {
    shape[0] = size;
    try (OnnxTensor tensor = OnnxTensor.createTensor(RUNTIME, input.flip(), shape);
        OrtSession.Result result = session.run(Map.of(inputName, tensor), runs)) {
      return ((OnnxTensor) result.get(0)).getFloatBuffer();
    } catch (OrtException e) {
      throw new IllegalArgumentException("the model failed to run: " + e.getMessage(), e);
    }
  }

  /**
   * Makes the run in progress, and every later one, fail. Another thread may call this, since an
   * interrupt does not reach native code. It does nothing once the model is closed.
   */
  public synchronized void terminate() {
    try {
      if (!closed) {
        runs.setTerminate(true);
      }
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime did not stop a run", e);
    }
  }

  /** The index of the largest probability; of equal ones, the first. */
  public static int top(float[] probabilities) {
    int top = 0;
    for (int i = 1; i < probabilities.length; i++) {
      if (probabilities[i] > probabilities[top]) {
        top = i;
      }
    }
    return top;
  }

  @Override
  public synchronized void close() {
    try {
      closed = true;
      session.close();
      runs.close();
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime did not release a model", e);
    }
  }
}
