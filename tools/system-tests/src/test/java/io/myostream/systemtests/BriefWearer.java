package io.myostream.systemtests;

import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;

/** One session of a simulated wearer who makes held and brief gestures, sent straight to Kafka. */
final class BriefWearer {
  static final int RATE = 200;

  private static final SimulatedDataset DATA = new SimulatedDataset(1, 8, RATE);

  /** The wearer's model of held gestures. */
  static final byte[] HELD_MODEL = train(Content.GESTURES, "best", Map.of(), List.of());

  /** Their model of brief ones, which has learned to ignore the held ones and everyday activity. */
  static final byte[] EVENTS_MODEL =
      train(
          Content.BRIEF,
          "events",
          Map.of("steps", "400"),
          List.of(training(Content.BACKGROUND), training(Content.GESTURES)));

  /** No multiple of a hop, so that windows end inside frames. */
  private static final int FRAME_SAMPLES = 37;

  private static final int HOP_SAMPLES = 8;

  final SimulatedArm arm = new SimulatedArm(1, 7, 8, RATE);

  private final Topics topics;
  private final String device;
  private final String session;
  private final List<Signal> frames = new ArrayList<>();
  private long sent;

  BriefWearer(Topics topics, String device, String session) {
    this.topics = topics;
    this.device = device;
    this.session = session;
  }

  private static Recording training(Content content) {
    return DATA.of(content).sources("simulated-1").get(0);
  }

  private static byte[] train(
      Content content, String model, Map<String, String> settings, List<Recording> background) {
    Fold fold =
        new Fold(
            "none", Repetition.allOf(List.of(training(content))), List.of(), Fold.Sharing.NOTHING);
    return Experiment.run(
            fold.with(Background.of(background)),
            TrainingOptions.of(model, settings),
            new WindowCache(),
            (done, what) -> {})
        .onnx();
  }

  /** Publishes a model file, and returns its id. */
  static String upload(Http training, byte[] model) {
    return training.ok("POST", "models?subject=brief-wearer", model).path("id").asText();
  }

  /** Snaps in short sessions until the device gives an event, and so has its models loaded. */
  static void awaitEvent(Topics topics, String device) {
    topics.read(
        Topic.EVENTS,
        device,
        events -> {
          BriefWearer probe = new BriefWearer(topics, device, UUID.randomUUID().toString());
          probe.send("rest", 2);
          probe.send("snap", 1.5);
          return !events.isEmpty();
        });
  }

  /** Begins a gesture, and sends so many seconds, faster than life. */
  void send(String gesture, double seconds) {
    arm.begin(gesture);
    for (long until = sent + Math.round(seconds * RATE); sent < until; sent += FRAME_SAMPLES) {
      Signal frame = arm.next(FRAME_SAMPLES);
      frames.add(frame);
      topics.publish(Topic.FRAMES, device, Armband.frame(device, session, sent, frame, RATE, 0));
    }
  }

  /** The same, and returns the decisions on that signal once they have all come. */
  List<Gesture> perform(String gesture, double seconds) {
    long from = sent;
    send(gesture, seconds);
    return decisionsAfter(from);
  }

  List<Gesture> decisionsAfter(long sample) {
    Predicate<Gesture> own =
        one -> one.getSessionId().equals(session) && one.getState() != GestureState.LOST;
    return topics
        .gestures(Topic.GESTURES, device, own.and(one -> one.getEndSample() > sent - HOP_SAMPLES))
        .stream()
        .filter(own.and(one -> one.getEndSample() > sample))
        .toList();
  }

  /** The session's events, once there are at least so many. */
  List<GestureEvent> events(int count) {
    Predicate<GestureEvent> own = one -> one.getSessionId().equals(session);
    return topics
        .read(
            Topic.EVENTS,
            device,
            record -> Codec.EVENT.decode(record.value()),
            all -> all.stream().filter(own).count() >= count)
        .stream()
        .filter(own)
        .toList();
  }

  /** All that it has sent. */
  Signal signal() {
    return Signal.join(frames);
  }

  long sent() {
    return sent;
  }
}
