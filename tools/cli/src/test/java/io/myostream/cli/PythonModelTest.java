package io.myostream.cli;

import static io.myostream.cli.SimulatedFiles.column;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import io.myostream.signal.feature.Feature;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.SignalPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Python package's front end and model against Java's. */
class PythonModelTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path ROOT = Path.of("../..").toAbsolutePath();
  private static final String TENSORS = "tools/cli/src/test/resources/python/tensors.py";

  @TempDir Path folder;

  private Session python(String input, String script, Object... args) throws Exception {
    String python = System.getenv("MYOSTREAM_PYTHON");
    assumeTrue(python != null, "MYOSTREAM_PYTHON must name a Python with SciPy and ONNX Runtime");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(python, ROOT.resolve(script)), Stream.of(args))
                    .map(String::valueOf)
                    .toList())
            .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().put("PYTHONPATH", ROOT.resolve("python/src").toString());
    builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Session(process.waitFor(), out, Files.readString(folder.resolve("err")));
  }

  private static String request(Recipe recipe, Signal signal) throws IOException {
    return JSON.writeValueAsString(
        Map.of(
            "card", JSON.readTree(ForeignModel.describe(recipe, List.of("a", "b"), 0).toJson()),
            "channels", IntStream.range(0, signal.channels()).mapToObj(signal::channel).toList()));
  }

  /** Whole numbers, so that thresholds meet ties, and a last channel that is dead. */
  private static Signal signal(int channels, double rateHz) {
    SimulatedArm arm = new SimulatedArm(1, 1, channels, rateHz);
    arm.begin("close-hand");
    Signal signal = arm.next(900);
    for (int c = 0; c < channels; c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] = c == channels - 1 ? 0 : Math.round(signal.channel(c)[i] / 4);
      }
    }
    return signal;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "8 | 200 | none | 1 | 52 | 50 | features:ALL",
        "18 | 2000 | bandpass:20-450,notch:50:4 | 2 | 251 | 99 | features:ALL",
        "3 | 1259.259 | highpass:20:3,bandstop:48-52:2,lowpass:300 | 3 | 30 | 30 | samples",
        "4 | 200 | highpass:20 | 1 | 20 | 7 |"
            + " history:40,9:MAV@1+3,ZC:3,SSC:4,WAMP:2,MMAV1:0,BANDPOW@2,LAGCOV@1+2+4",
        "4 | 200 | none | 1 | 53 | 50 | stft:16/5",
        "4 | 200 | none | 1 | 323 | 50 | envelopes:16"
      })
  void theFrontEndGivesJavasTensorsHoweverTheSamplesCome(
      int channels,
      double rateHz,
      String filter,
      int decimation,
      int window,
      int hop,
      String representation)
      throws Exception {
    String all = Stream.of(Feature.values()).map(Feature::name).collect(joining(","));
    Recipe recipe =
        new ModelCard.RecipeText(
                channels,
                rateHz,
                filter,
                decimation,
                window,
                hop,
                representation.replace("ALL", all))
            .parse();
    Signal signal = signal(channels, rateHz);
    for (int c = 0; c < channels && representation.endsWith("ALL"); c++) {
      // A filter turns any other first sample into rounding noise, whose sign ZC would count.
      signal.channel(c)[0] = 0;
    }
    Extractor extractor = recipe.extractor();
    List<Long> ends = new ArrayList<>();
    List<float[]> tensors = new ArrayList<>();
    new SignalPath(recipe)
        .push(
            signal,
            (end, cut) -> {
              ends.add(end);
              tensors.add(new float[recipe.tensorSize()]);
              extractor.extract(cut, tensors.get(tensors.size() - 1), 0);
            });

    Session session = python(request(recipe, signal), TENSORS);

    assertThat(session.err()).isEmpty();
    JsonNode theirs = session.json();
    assertThat(theirs.path("ends")).extracting(JsonNode::asLong).isNotEmpty().isEqualTo(ends);
    for (int w = 0; w < tensors.size(); w++) {
      for (int i = 0; i < recipe.tensorSize(); i++) {
        double own = tensors.get(w)[i];
        // Java sums its covariances in 32 bits.
        assertThat(theirs.path("tensors").path(w).path(i).asDouble())
            .as("value %d of window %d", i, w)
            .isCloseTo(own, within(5e-4 + 1e-4 * Math.abs(own)));
      }
    }
  }

  @Test
  void aFeatureThatThePackageLacksIsRefusedByName() throws Exception {
    Recipe recipe = new ModelCard.RecipeText(2, 200, "none", 1, 40, 8, "features:MAV,WL").parse();

    Session session =
        python(request(recipe, signal(2, 200)).replace("MAV,WL", "MAV,CREST"), TENSORS);

    assertThat(session.err()).startsWith("this package cannot compute the feature CREST;");
  }

  @Test
  void theExampleGetsPredictsTopGesturesOnARealRecording() throws Exception {
    String data = System.getenv("MYOSTREAM_DATA");
    assumeTrue(data != null, "MYOSTREAM_DATA must name the folder of real recordings");
    Path model = SimulatedFiles.saved(folder.resolve("saved"), data + "/myo --subjects Female0");
    Path recording = folder.resolve("seven.dat");
    for (int gesture = 0; gesture < 7; gesture++) {
      Files.write(
          recording,
          Files.readAllBytes(Path.of(data, "myo/Female0/Test1/R0_C" + gesture + ".dat")),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
    String own =
        Session.of(
                "predict " + model + " " + recording + " --format int16le --channels 8 --rate 200")
            .out();

    Session theirs = python("", "examples/python/saved_model.py", model, recording, 200);

    assertThat(theirs.err()).isEmpty();
    assertThat(column(own, "topGesture").stream().distinct()).hasSize(7);
    assertThat(column(theirs.out(), "endSample")).isEqualTo(column(own, "endSample"));
    assertThat(column(theirs.out(), "topGesture")).isEqualTo(column(own, "topGesture"));
  }
}
