package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import com.google.protobuf.ByteString;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class WindowBatcherTest {
  /** Each model holds this much native memory once it is loaded. */
  private static final int WEIGHTS = 1 << 20;

  private final List<Gesture> gestures = Collections.synchronizedList(new ArrayList<>());
  private final AtomicLong nowMicros = new AtomicLong();
  private final AtomicInteger settledPolls = new AtomicInteger();
  private final Decisions decisions =
      new Decisions(
          device -> Optional.empty(),
          new Decisions.Outlet() {
            @Override
            public void gesture(Gesture gesture, boolean changed, PendingAck ack) {
              gestures.add(gesture);
            }

            @Override
            public void shadow(boolean agreed) {}
          },
          nowMicros::get);
  private final Semaphore loaded = new Semaphore(0);

  /** Two matrices on a window of one channel. */
  private static byte[] model(int window) {
    int hidden = WEIGHTS / window;
    ModelProto.Builder model = ModelProto.newBuilder().setIrVersion(8);
    model.addOpsetImportBuilder().setVersion(13);
    model
        .addMetadataPropsBuilder()
        .setKey(ModelCard.METADATA_KEY)
        .setValue(
            new ModelCard(
                    1,
                    "test",
                    new ModelCard.RecipeText(1, 200, "none", 1, window, 8, "samples"),
                    List.of("rest", "fist"),
                    List.of(1f, 1f),
                    Map.of(),
                    0,
                    0,
                    "",
                    "",
                    Map.of())
                .toJson());
    GraphProto.Builder graph = model.getGraphBuilder().setName("test");
    TypeProto.Tensor.Builder input =
        graph.addInputBuilder().setName("x").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    input.getShapeBuilder().addDimBuilder().setDimParam("n");
    input.getShapeBuilder().addDimBuilder().setDimValue(window);
    graph.addOutputBuilder().setName("p").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    graph
        .addInitializerBuilder()
        .setName("a")
        .setDataType(1)
        .addDims(window)
        .addDims(hidden)
        .setRawData(ByteString.copyFrom(new byte[4 * window * hidden]));
    graph
        .addInitializerBuilder()
        .setName("b")
        .setDataType(1)
        .addDims(hidden)
        .addDims(2)
        .setRawData(ByteString.copyFrom(new byte[8 * hidden]));
    graph.addNodeBuilder().setOpType("MatMul").addInput("x").addInput("a").addOutput("h");
    graph.addNodeBuilder().setOpType("MatMul").addInput("h").addInput("b").addOutput("y");
    graph.addNodeBuilder().setOpType("Softmax").addInput("y").addOutput("p");
    return model.build().toByteArray();
  }

  private LoadedModels models(Function<String, byte[]> files) {
    return new LoadedModels(
        files,
        Duration.ofMinutes(5),
        () -> Instant.EPOCH.plusMillis(nowMicros.get() / 1000),
        loaded::release);
  }

  private WindowBatcher batch(LoadedModels models) {
    return new WindowBatcher(
        models,
        decisions,
        (arrival, refusal) -> {
          throw refusal;
        });
  }

  private List<Arrival> poll(String device, String model, int window, long end) {
    return List.of(
        new Arrival(
            new EmgWindow(
                device,
                "s",
                end,
                model,
                List.of(1, window),
                ByteBuffer.allocate(4 * window),
                1f,
                0L,
                nowMicros.get(),
                0L,
                false,
                false),
            0,
            new PendingAck(failure -> settledPolls.incrementAndGet())));
  }

  private static long residentMegabytes() throws IOException {
    return Long.parseLong(
            Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", ""))
        / 1024;
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void replacedModelsGiveTheirNativeMemoryBack() throws Exception {
    List<byte[]> files = List.of(model(40), model(50));
    try (LoadedModels models = models(id -> files.get(Integer.parseInt(id) % 2))) {
      WindowBatcher batch = batch(models);
      long before = 0;
      for (int swap = 0; swap < 120; swap++) {
        batch.classify(poll("arm", String.valueOf(swap), 40 + swap % 2 * 10, 8L * swap));
        loaded.acquire();
        batch.resume();
        nowMicros.addAndGet(3_000_000);
        batch.sweep(Set.of(String.valueOf(swap)));
        before = swap == 19 ? residentMegabytes() : before;
      }

      assertThat(gestures).hasSize(120);
      assertThat(models.size()).isEqualTo(1);
      assertThat(residentMegabytes() - before)
          .as("megabytes kept of the 400 that 100 models hold")
          .isLessThan(100);
    }
  }

  @Test
  void aSlowLoadHoldsUpOnlyItsOwnDeviceAndLosesNothing() throws Exception {
    Semaphore slow = new Semaphore(1);
    try (LoadedModels models =
        models(
            id -> {
              slow.acquireUninterruptibly();
              return model(40);
            })) {
      WindowBatcher batch = batch(models);
      models.prefetch("old");
      loaded.acquire();
      batch.classify(poll("waits", "new", 40, 40));
      batch.classify(poll("waits", "old", 40, 48));
      batch.classify(poll("other", "old", 40, 40));
      assertThat(gestures).extracting(Gesture::getDeviceId).containsExactly("other");
      assertThat(settledPolls).hasValue(1);

      slow.release();
      loaded.acquire();
      batch.resume();
      assertThat(gestures).extracting(Gesture::getEndSample).containsExactly(40L, 40L, 48L);
      assertThat(settledPolls).hasValue(3);
    }
  }

  @Test
  void aSilentDeviceIsLostOnceAndThenForgotten() {
    ModelCard card =
        new ModelCard(
            1,
            "test",
            new ModelCard.RecipeText(1, 200, "none", 1, 40, 8, "samples"),
            List.of("rest", "fist"),
            List.of(1f, 1f),
            Map.of(),
            0,
            0,
            "",
            "",
            Map.of());
    IntStream.range(0, 100_000)
        .forEach(
            i -> decisions.decide(poll("arm-" + i, "m", 1, 40).get(0), card, new float[] {1, 0}));
    gestures.clear();
    for (long ms : new long[] {300, 301, 302}) {
      nowMicros.set(1000 * ms);
      decisions.watch();
      assertThat(gestures.size()).isEqualTo(ms == 300 ? 0 : 100_000);
    }
    assertThat(gestures)
        .allMatch(lost -> lost.getState() == GestureState.LOST && lost.getEndSample() == 41);

    nowMicros.set(61_000_000);
    decisions.watch();
    assertThat(decisions.count(last -> true)).isZero();
  }
}
