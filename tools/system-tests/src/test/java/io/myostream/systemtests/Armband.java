package io.myostream.systemtests;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Label;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The first simulated wearer, publishing one session straight to Kafka. */
final class Armband {
  static final int RATE = 1000;

  final SimulatedArm arm;
  final String device;
  long sent;

  /** Changes each frame's samples before they are sent. */
  Consumer<Signal> fault = samples -> {};

  private final Topics topics;

  Armband(Topics topics, String device) {
    this(topics, device, new SimulatedArm(1, 7, 8, RATE));
  }

  Armband(Topics topics, String device, SimulatedArm arm) {
    this.arm = arm;
    this.topics = topics;
    this.device = device;
  }

  static byte[] frame(
      String device,
      String session,
      long first,
      Signal samples,
      double rateHz,
      long capturedAtMicros) {
    return Codec.FRAME.encode(
        new EmgFrame(
            device,
            session,
            first,
            rateHz,
            samples.channels(),
            SampleEncoding.FLOAT32,
            ByteBuffer.wrap(samples.toBytes()),
            1.0,
            "uV",
            capturedAtMicros));
  }

  /** Sends short sessions of its own until a deployed model classifies one of them. */
  static void awaitModel(Topics topics, String device, String model) {
    Signal probe = new SimulatedArm(1, 1, 8, RATE).next(400);
    topics.read(
        Topic.GESTURES,
        device,
        record -> Codec.GESTURE.decode(record.value()).getModelId(),
        models -> {
          topics.publish(
              Topic.FRAMES, device, frame(device, UUID.randomUUID().toString(), 0, probe, RATE, 0));
          return models.contains(model);
        });
  }

  /** Sends frames of 400 ms until one of this session's gestures meets a condition. */
  void sendUntil(Predicate<Gesture> awaited) {
    topics.read(
        Topic.GESTURES,
        device,
        record -> Codec.GESTURE.decode(record.value()),
        all -> {
          // Only once the last frame is decided, so that a slow pipeline gets no backlog.
          if (sent == 0 || all.stream().anyMatch(this::isLatest)) {
            send(400, Micros.now());
          }
          return all.stream().anyMatch(g -> isOwn(g) && awaited.test(g));
        });
  }

  /** Whether this is the decision on the last window of what has been sent, at a hop of 40 ms. */
  boolean isLatest(Gesture gesture) {
    return isOwn(gesture)
        && gesture.getState() != GestureState.LOST
        && gesture.getEndSample() > sent - 40;
  }

  private static boolean isOwn(Gesture gesture) {
    return gesture.getSessionId().equals("main");
  }

  void send(int samples, long capturedAtMicros) {
    Signal next = arm.next(samples);
    fault.accept(next);
    topics.publish(Topic.FRAMES, device, frame(device, "main", sent, next, RATE, capturedAtMicros));
    sent += samples;
  }

  /** Goes on in real time. */
  void stream(double seconds) {
    for (int frame = 0; frame < 25 * seconds; frame++) {
      LockSupport.parkNanos(35_000_000);
      send(40, Micros.now());
    }
  }

  /** Makes every gesture in turn, faster than life, and returns a label for each. */
  List<Label> perform(String subject, int repetitions) {
    List<Label> labels = new ArrayList<>();
    for (int repetition = 0; repetition < repetitions; repetition++) {
      for (String gesture : SimulatedArm.GESTURES) {
        arm.begin(gesture);
        long start = sent + 400;
        IntStream.range(0, 8).forEach(frame -> send(250, 0));
        labels.add(new Label(device + "-" + start, subject, device, "main", start, sent, gesture));
      }
    }
    return labels;
  }

  /** The share of the windows within some labels whose top gesture is right. */
  double accuracy(List<Label> labels) {
    List<Gesture> gestures = topics.gestures(Topic.GESTURES, device, this::isLatest);
    return labels.stream()
        .flatMapToInt(
            label ->
                gestures.stream()
                    .filter(
                        g ->
                            g.getState() != GestureState.LOST
                                && g.getEndSample() - 200 >= label.getStartSample()
                                && g.getEndSample() <= label.getEndSample())
                    .mapToInt(g -> g.getTopGesture().equals(label.getGesture()) ? 1 : 0))
        .average()
        .orElseThrow();
  }
}
