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
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The first simulated wearer, publishing one session straight to Kafka. */
final class Armband {
  static final int RATE = 1000;

  final SimulatedArm arm = new SimulatedArm(1, 7, 8, RATE);
  final String device;
  long sent;

  /** Changes each frame's samples before they are sent. */
  Consumer<Signal> fault = samples -> {};

  private final Topics topics;

  Armband(Topics topics, String device) {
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
    List<Gesture> gestures =
        topics.gestures(Topic.GESTURES, device, gesture -> gesture.getEndSample() > sent - 40);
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
