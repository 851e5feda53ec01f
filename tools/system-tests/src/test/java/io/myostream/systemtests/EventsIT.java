package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.learning.events.EventRun;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Gesture;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Brief gestures through Kafka, against the same signal played offline. */
@Tag("thorough")
class EventsIT {
  private static final String HELD = BriefWearer.upload(HTTP, BriefWearer.HELD_MODEL);
  private static final String EVENTS = BriefWearer.upload(HTTP, BriefWearer.EVENTS_MODEL);

  private static final List<String> SCRIPT =
      IntStream.range(0, 12).mapToObj(i -> SimulatedArm.BRIEF_GESTURES.get(i % 3)).toList();

  /** Deploys, and returns once both models are loaded and the device has given an event. */
  private static void deploy(
      String device, String own, String beside, Map<String, String> control) {
    HTTP.ok(
        "PUT",
        "deployments/" + device,
        Map.of("modelId", own, "eventsModelId", beside, "control", control));
    BriefWearer.awaitEvent(TOPICS, device);
  }

  /** Performs the script, and returns the events once they are known to equal the offline ones. */
  private static List<String> performAndCompare(BriefWearer wearer, Map<String, String> control) {
    wearer.send("rest", 2);
    SCRIPT.forEach(gesture -> wearer.send(gesture, 1.5));
    wearer.decisionsAfter(0);
    try (Classifier model = Classifier.load(BriefWearer.EVENTS_MODEL)) {
      List<EventRun.Found> offline = new EventRun(model, Control.of(control)).play(wearer.signal());
      assertThat(wearer.events(offline.size()))
          .allMatch(event -> event.getModelId().equals(EVENTS))
          .map(event -> new EventRun.Found(event.getEndSample(), event.getGesture()))
          .isEqualTo(offline);
      return offline.stream().map(EventRun.Found::gesture).toList();
    }
  }

  @Test
  void aModelOfEventsAloneGivesTheOfflineEventsThoughTheBandIsTurned() {
    deploy("snapper", EVENTS, "", Controls.NO_TIMEOUTS);
    BriefWearer wearer = new BriefWearer(TOPICS, "snapper", "main");
    wearer.arm.rotate(135);

    assertThat(performAndCompare(wearer, Controls.NO_TIMEOUTS))
        .endsWith("flick", "snap", "double-tap", "flick");
    assertThat(wearer.decisionsAfter(0)).map(Gesture::getGesture).containsOnly("rest");
  }

  @Test
  void besideAModelOfHeldGesturesEachBriefOneGivesItsOfflineEvent() {
    Map<String, String> control = new HashMap<>(Controls.NO_TIMEOUTS);
    // Offline there is no second model to suggest a turn.
    control.put("self-fit", "off");
    deploy("both", HELD, EVENTS, control);
    BriefWearer wearer = new BriefWearer(TOPICS, "both", "main");

    assertThat(wearer.perform("close-hand", 3)).map(Gesture::getGesture).endsWith("close-hand");
    assertThat(performAndCompare(wearer, control)).isEqualTo(SCRIPT);
  }

  @Test
  void anUnknownWakeGestureIsRefusedWithTheKnownOnes() {
    Http.Answer answer =
        HTTP.send(
            "PUT",
            "deployments/clapper",
            Map.of("modelId", HELD, "eventsModelId", EVENTS, "control", Map.of("wake", "clap")));
    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.body()).contains("unknown wake gesture 'clap'", "snap, double-tap, flick");
  }
}
