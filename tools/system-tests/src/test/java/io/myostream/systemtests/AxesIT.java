package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.SignalPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model of axes on its way through Kafka. Its wrist is a speed, and its hand a position. */
class AxesIT {
  private static final Map<String, Double> DIAGONAL = Map.of("wrist", 0.8, "hand", -0.8);
  private static final Map<String, Double> OPPOSITE = Map.of("wrist", -0.8, "hand", 0.8);

  private static String model = "";

  @BeforeAll
  static void trainFromTheArchive() {
    SYSTEM.json(
        "import",
        "--simulated",
        "--content",
        "tracking",
        "--subject",
        "simulated-1",
        "--as",
        "tracker");
    model =
        SharedSystem.train(
            "tracker",
            "{\"model\": \"axes-mlp\", \"settings\": {\"history-ms\": \"400\", \"epochs\":"
                + " \"8\"}}");
  }

  private static Map<String, String> settings(Map<String, String> timeouts) {
    Map<String, String> settings = new HashMap<>(timeouts);
    settings.put("axis.hand.mode", "position");
    return settings;
  }

  private static List<Motion> motions(String device, Predicate<Motion> awaited) {
    return TOPICS
        .read(
            Topic.MOTION,
            device,
            record -> Codec.MOTION.decode(record.value()),
            all -> all.stream().filter(AxesIT::isOwn).anyMatch(awaited))
        .stream()
        .filter(AxesIT::isOwn)
        .toList();
  }

  private static boolean isOwn(Motion motion) {
    return motion.getSessionId().equals("main");
  }

  @Test
  void replayedInUnevenFramesTheAxesEqualTheOfflineOnes(@TempDir Path folder) throws IOException {
    // With no rate limit, so that nothing depends on where the probe's sessions left the hand.
    Map<String, String> settings = settings(Controls.NO_TIMEOUTS);
    settings.put("axis.hand.rate-limit", "0");
    SharedSystem.deploy("axes-replay", model, settings);
    Recording recording =
        new SimulatedDataset(1, 8, Armband.RATE)
            .of(SimulatedDataset.Content.TRACKING)
            .load("simulated-1")
            .get(1);
    Signal signal = recording.signal();
    Random cuts = new Random(1);
    for (int from = 0, to; from < signal.length(); from = to) {
      to = Math.min(signal.length(), from + 1 + cuts.nextInt(600));
      TOPICS.publish(
          Topic.FRAMES,
          "axes-replay",
          Armband.frame("axes-replay", "main", from, signal.slice(from, to), Armband.RATE, 0));
    }

    List<Motion> live = motions("axes-replay", last -> last.getEndSample() == signal.length());

    Path file = folder.resolve("axes.onnx");
    SYSTEM.json("models", model, "--save", file);
    List<Map<String, Float>> offline = offline(Files.readAllBytes(file), settings, signal);
    assertThat(live)
        .allMatch(
            one -> one.getState() == GestureState.OK && one.getPositions().equals(List.of("hand")));
    assertThat(live).hasSameSizeAs(offline);
    for (int i = 0; i < live.size(); i++) {
      for (String axis : List.of("wrist", "hand")) {
        // ONNX Runtime rounds a batch of windows a little differently from one alone.
        assertThat(live.get(i).getAxes().get(axis))
            .as("%s in window %d", axis, i)
            .isCloseTo(offline.get(i).get(axis), within(1e-5f));
      }
    }
    assertThat(offline).anyMatch(axes -> axes.get("wrist") > 0.5 && axes.get("hand") < -0.5);
  }

  private static List<Map<String, Float>> offline(
      byte[] onnx, Map<String, String> settings, Signal signal) {
    List<Map<String, Float>> axes = new ArrayList<>();
    try (Classifier classifier = Classifier.load(onnx)) {
      DecisionChain chain = new DecisionChain(classifier, Control.of(settings));
      Extractor extractor = classifier.recipe().extractor();
      float[] tensor = new float[classifier.tensorSize()];
      new SignalPath(classifier.recipe())
          .push(
              signal,
              (end, window) -> {
                extractor.extract(window, tensor, 0);
                ScoredWindow scored =
                    new ScoredWindow(
                        "main", end, tensor, classifier.run(tensor), window.level(), false, 0);
                axes.add(chain.decide(scored).axes().values());
              });
    }
    return axes;
  }

  @Test
  void aDeadElectrodeHoldsEveryAxisStill() {
    Armband band = moving("axes-dead", Controls.NO_TIMEOUTS);
    band.fault = samples -> Arrays.fill(samples.channel(2), 0);
    band.sendUntil(gesture -> gesture.getState() == GestureState.BAD_SIGNAL);

    assertHoldsStill(band, GestureState.BAD_SIGNAL, 1600);
  }

  @Test
  void aBacklogHoldsEveryAxisStill() {
    Armband band = moving("axes-late", Map.of("max-age", "14s", "silence", "3600s"));

    // The gateway has held 16 s of signal back, so its first 2 s are too old.
    assertHoldsStill(band, GestureState.STALE, 16_000);
  }

  @Test
  void silenceStopsTheSpeedAndKeepsThePosition() {
    Armband band = moving("axes-silent", Controls.NEVER_STALE);

    List<Motion> all =
        motions(
            band.device,
            one -> one.getState() == GestureState.LOST && one.getEndSample() > band.sent);

    assertThat(all.get(all.size() - 1).getAxes()).isEqualTo(still(all.get(all.size() - 2)));
  }

  @Test
  void aPauseHoldsEveryAxisStill() {
    Armband band = moving("axes-paused", Controls.NO_TIMEOUTS);
    HTTP.ok("POST", "controls/axes-paused/pause", Map.of());
    await()
        .pollInSameThread()
        .until(
            () -> {
              band.send(400, Micros.now());
              return latest(band).getAxes().get("wrist") == 0;
            });

    assertHoldsStill(band, GestureState.OK, 1600);
  }

  /** A device whose wearer is moving both axes. */
  private static Armband moving(String device, Map<String, String> timeouts) {
    SharedSystem.deploy(device, model, settings(timeouts));
    Armband band = new Armband(TOPICS, device);
    band.arm.follow(DIAGONAL);
    band.send(1600, Micros.now());
    Map<String, Float> axes = latest(band).getAxes();
    assertThat(axes.get("wrist")).isGreaterThan(0.2f);
    assertThat(axes.get("hand")).isLessThan(-0.2f);
    return band;
  }

  private static Motion latest(Armband band) {
    return motions(band.device, one -> one.getEndSample() == band.sent).stream()
        .filter(one -> one.getEndSample() == band.sent)
        .findFirst()
        .orElseThrow();
  }

  private static Map<String, Float> still(Motion last) {
    return Map.of("wrist", 0f, "hand", last.getAxes().get("hand"));
  }

  /**
   * The wearer pulls the other way, in one frame of so many samples. Its first 1.6 s must move
   * nothing.
   */
  private static void assertHoldsStill(Armband band, GestureState state, int samples) {
    Motion before = latest(band);
    band.arm.follow(OPPOSITE);
    band.send(samples, Micros.now());

    assertThat(motions(band.device, one -> one.getEndSample() == band.sent))
        .filteredOn(one -> one.getEndSample() > before.getEndSample())
        .filteredOn(one -> one.getEndSample() <= before.getEndSample() + 1600)
        .hasSize(40)
        .allSatisfy(
            one -> {
              assertThat(one.getState()).isEqualTo(state);
              assertThat(one.getAxes()).isEqualTo(still(before));
            });
  }
}
