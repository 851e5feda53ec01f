package io.myostream.learning.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.Wearers;
import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Node;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.torch.TorchNetwork;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EveryModelTest {
  /** Each model leaves its file here, so that ONNX's checker is started only once. */
  @TempDir static Path folder;

  static Stream<String> models() {
    return Models.ALL.stream().map(Models.Entry::name);
  }

  static Stream<String> variants() {
    return Stream.concat(
        models(),
        Stream.of(
            "unet-bilstm head=dense",
            "ms-cnn kernel=5",
            "gru steps=10",
            "gru layer-norm=true",
            "mlp scaling=min-max"));
  }

  private static boolean isTrainedInEpochs(Model model) {
    return Settings.of(model).stream().anyMatch(setting -> setting.name().equals("epochs"));
  }

  private static Model briefly(String variant, int epochs) {
    String[] words = variant.split("[ =]");
    Model model = Models.named(words[0]).defaults();
    Map<String, String> changes =
        new HashMap<>(
            isTrainedInEpochs(model)
                ? Map.of("epochs", "" + epochs, "batch", "16", "rate", "0.002")
                : Map.of());
    if (words.length > 1) {
      changes.put(words[1], words[2]);
    }
    return Settings.change(model, changes);
  }

  @ParameterizedTest
  @MethodSource("variants")
  void learnsAndItsOnnxFileEqualsLibtorch(String variant) throws Exception {
    Model model = briefly(variant, 4);
    Examples examples = Wearers.examples(Wearers.usual(), model, "32");
    Map<String, List<Double>> losses = new HashMap<>();

    Node logits =
        model
            .fit(
                examples,
                1,
                new Progress() {
                  @Override
                  public void update(double fraction, String activity) {}

                  @Override
                  public boolean goesOnAfter(Epoch epoch) {
                    losses
                        .computeIfAbsent(epoch.network(), name -> new ArrayList<>())
                        .add(epoch.trainingLoss());
                    return true;
                  }
                })
            .logits();

    assertThat(losses)
        .hasSize(!isTrainedInEpochs(model) ? 0 : model instanceof RnnEnsemble ? 10 : 2);
    losses.keySet().removeIf(network -> network.contains("on all"));
    losses.forEach(
        (network, curve) ->
            assertThat(curve.get(curve.size() - 1))
                .as(network)
                .isLessThan((network.equals("stacker") ? 1 : 0.9) * curve.get(0)));
    Files.write(folder.resolve(variant + ".onnx"), assertOnnxEqualsLibtorch(logits, examples));
  }

  @ParameterizedTest
  @MethodSource("models")
  void worksOnOneChannelAnd25Milliseconds(String name) {
    assertWorksOn25Milliseconds(name, 1);
  }

  @Tag("thorough")
  @ParameterizedTest
  @MethodSource("models")
  void worksOn256ChannelsAnd25Milliseconds(String name) {
    assertWorksOn25Milliseconds(name, 256);
  }

  private static void assertWorksOn25Milliseconds(String name, int channels) {
    // The covariance of all features of 256 channels takes a minute to invert.
    Model model =
        briefly(
            switch (name) {
              case "cov-lda" -> "cov-lda features=MAV,LOGCOV@1";
              case "best" -> "best features=SHAPE,BANDPOW@1/LAGCOV@1/BANDCOV@1";
              case "qda" -> "qda features=MAV";
              default -> name;
            },
            1);
    Examples examples =
        Wearers.examples(
                Wearers.recording("a", "1", channels, 2, "rest", "close-hand"), model, "25ms")
            .filter(example -> example.window().start() % 30 == 0);

    assertOnnxEqualsLibtorch(model.fit(examples, 1, Progress.NONE).logits(), examples);
  }

  @Test
  void aWindowTooShortForASpectrogramIsRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Wearers.examples(Wearers.usual(), UnetBiLstm.DEFAULT, "4"))
        .withMessageContainingAll("unet-bilstm", "at least 5 samples");
  }

  @Test
  void theUnetHasAboutThePapersParameters() {
    Recipe samples = new RecipeOptions(null, null, "52", "5", null).resolve(8, 200, 0, false);
    Node input = Node.input(samples.with(UnetBiLstm.DEFAULT.representation(samples)).shape(), 0);

    assertThat(new Graph(UnetBiLstm.DEFAULT.layers(input, 7)).parameters())
        .isCloseTo(320_000L, withinPercentage(10));
  }

  private static byte[] assertOnnxEqualsLibtorch(Node logits, Examples examples) {
    List<String> gestures = examples.gestures();
    byte[] onnx =
        new OnnxFile(logits)
            .with(
                new ModelCard(
                    1,
                    "test",
                    ModelCard.RecipeText.of(examples.recipe()),
                    gestures,
                    Collections.nCopies(gestures.size(), 1f),
                    Map.of(),
                    0,
                    0,
                    "",
                    "",
                    Map.of()));
    int size = examples.recipe().tensorSize();
    try (Classifier runtime = Classifier.load(onnx)) {
      for (int count : new int[] {1, 7}) {
        float[] batch = new float[count * size];
        for (int i = 0; i < count; i++) {
          examples.copy(i * (examples.size() / count), batch, i * size);
        }
        float[][] actual =
            runtime.classify(count, (i, buffer) -> buffer.put(batch, i * size, size));
        for (float[] row : actual) {
          assertThat(IntStream.range(0, row.length).mapToDouble(g -> row[g]).sum())
              .isCloseTo(1, within(1e-4));
        }
        libtorch(logits, batch)
            .ifPresent(
                expected -> {
                  assertThat(expected).hasSize(count * gestures.size());
                  for (int k = 0; k < expected.length; k++) {
                    assertThat((double) actual[k / gestures.size()][k % gestures.size()])
                        .isCloseTo(Math.exp(expected[k]), within(1e-4));
                  }
                });
      }
    }
    return onnx;
  }

  /** Empty for a graph with an ONNX operator, which libtorch cannot run. */
  private static Optional<float[]> libtorch(Node logits, float[] batch) {
    try (TorchNetwork torch = new TorchNetwork(new Graph(logits))) {
      return Optional.of(torch.logProbabilities(batch));
    } catch (UnsupportedOperationException e) {
      assertThat(e).hasMessageContaining("ONNX operator");
      return Optional.empty();
    }
  }

  @AfterAll
  static void everyFilePassesTheOnnxChecker() throws Exception {
    assumeTrue(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/onnx")),
        "the checker needs Debian's python3-onnx");
    Process python =
        new ProcessBuilder(
                "/usr/bin/python3",
                "-c",
                """
                import glob, onnx, sys
                for file in glob.glob(sys.argv[1] + '/*.onnx'):
                    print(file)
                    onnx.checker.check_model(onnx.load(file), full_check=True)
                """,
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(python.getInputStream().readAllBytes(), UTF_8);
    assertThat(python.waitFor()).as(printed).isZero();
  }
}
