package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SideBySide
class EvaluateIT {
  @TempDir Path folder;

  private static JsonNode onReferenceWindows(String dataset, String models) {
    return Program.json(
        "evaluate",
        Program.data(dataset),
        "--model",
        models,
        "--window",
        "250ms",
        "--hop",
        "25ms",
        "--filter",
        "highpass:20");
  }

  @Test
  @Tag("thorough")
  void ldaAndCovLdaReachTheirReferenceOn3dc() {
    JsonNode result = onReferenceWindows("3dc", "lda,cov-lda");

    assertThat(result.at("/models/0/meanAccuracy").asDouble()).isCloseTo(0.8465, within(0.005));
    assertThat(result.at("/models/1/meanAccuracy").asDouble()).isGreaterThanOrEqualTo(0.93);
  }

  @Test
  @Tag("thorough")
  void theDefaultReachesItsReferenceOnMyo() {
    JsonNode result =
        Program.json(
            "evaluate",
            Program.data("myo"),
            "--window",
            52,
            "--hop",
            5,
            "--filter",
            "none",
            "--save",
            folder);

    assertThat(result.path("meanAccuracy").asDouble()).isGreaterThanOrEqualTo(0.989);
    assertThat(result.path("subjects"))
        .hasSize(9)
        .allSatisfy(
            subject ->
                assertThat(folder.resolve(subject.path("subject").asText() + "-best.onnx"))
                    .isNotEmptyFile());
  }

  @Test
  @Tag("thorough")
  void bestPassesNinetySixOnBioPatRec() {
    JsonNode result = onReferenceWindows("biopatrec", "best");

    assertThat(result.path("meanAccuracy").asDouble()).isGreaterThanOrEqualTo(0.96);
  }

  @Test
  @Tag("thorough")
  void theSectionCnnLearnsMyo() {
    JsonNode result =
        Program.json(
            "evaluate",
            Program.data("myo"),
            "--model",
            "section-cnn",
            "--set",
            "epochs=8",
            "--subjects",
            "Female0,Male0",
            "--window",
            52,
            "--hop",
            5,
            "--filter",
            "none");

    assertThat(result.path("meanAccuracy").asDouble()).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void theDefaultLearnsOnePersonOfMyoAndIsSaved() {
    JsonNode result =
        Program.json("evaluate", Program.data("myo"), "--subjects", "Male0", "--save", folder);

    assertThat(result.path("meanAccuracy").asDouble()).isGreaterThan(0.95);
    assertThat(folder.resolve("Male0-best.onnx")).isNotEmptyFile();
  }

  @Test
  void featuresAreARowPerWindow() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "a,b,label\n1,-4,=x\n-3,4,=x\n5,0,y\n");

    try (Program features =
        Program.myostream(
            "features",
            file,
            "--features",
            "MAV,ZC",
            "--rate",
            100,
            "--window",
            2,
            "--hop",
            1,
            "--labels")) {
      assertThat(features.exitCode()).as(features::err).isZero();
      assertThat(features.out().lines())
          .containsExactly(
              "MAV_1,MAV_2,ZC_1,ZC_2,endSample,gesture", "2,4,1,1,2,'=x", "4,2,1,0,3,");
    }
  }

  @Test
  void anExpectedFailureIsOneSentence() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "1,2\n3,4\n");

    assertThat(Program.failure("evaluate", folder.resolve("absent")))
        .contains("there is no file or folder");
    assertThat(Program.failure("evaluate", folder)).contains("has no dataset.yaml");
    assertThat(Program.failure("evaluate", file, "--modle", "lda"))
        .contains("--modle", "did you mean '--model'");
    assertThat(Program.failure("evaluate", file, "--xyzzy"))
        .contains("--xyzzy", "myostream evaluate --help");
    assertThat(Program.failure("features", file)).contains("--rate");
    assertThat(Program.failure("features", file, "--rate", 200, "--filter", "lowpass:450"))
        .contains("lowpass:450", "half the sample rate");
    // Bound but not listening: it refuses connections, and no other test can take its port.
    try (java.net.Socket closed = new java.net.Socket()) {
      closed.bind(new InetSocketAddress("127.0.0.1", 0));
      assertThat(Program.failure("models", "--server", "127.0.0.1:" + closed.getLocalPort()))
          .contains("myostream up");
    }
  }

  @Test
  @Tag("thorough")
  void decisionsAreSteadierThanTopGestures() {
    JsonNode result =
        Program.json(
            "evaluate", Program.data("myo-streams"), "--window", 40, "--hop", 8, "--control");
    JsonNode control = result.path("control");
    assertThat(result.path("meanAccuracy").asDouble()).isGreaterThan(0.8);

    assertThat(control.at("/decided/changes").asDouble())
        .isBetween(1.0, control.at("/raw/changes").asDouble() / 2);
    assertThat(control.at("/decided/medianOnsetMs").asDouble())
        .isLessThanOrEqualTo(control.at("/raw/medianOnsetMs").asDouble() + 120);
    assertThat(control.at("/decided/falseActivationsPerMinute").asDouble())
        .isLessThan(control.at("/raw/falseActivationsPerMinute").asDouble());
  }
}
