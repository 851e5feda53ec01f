package io.myostream.learning.fit;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Recordings of a simulated wearer, whose band a test may turn between them. */
final class Band {
  static final int RATE_HZ = 200;

  private static final int ONSET_SAMPLES = 80;
  private static final int HELD_SAMPLES = 320;

  final SimulatedArm arm;
  private final String subject;
  private final String session;
  private final int channels;

  Band(int wearer, int wearing, int channels) {
    arm = new SimulatedArm(wearer, wearing, channels, RATE_HZ);
    subject = "wearer-" + wearer;
    session = "wearing-" + wearing;
    this.channels = channels;
  }

  Band turned(double degrees, boolean mirrored) {
    arm.rotate(degrees);
    if (mirrored) {
      arm.mirror();
    }
    return this;
  }

  /** Every gesture for 2 s, so many times round. */
  Recording record(int rounds) {
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    long end = 0;
    for (int round = 0; round < rounds; round++) {
      for (String gesture : SimulatedArm.GESTURES) {
        arm.begin(gesture);
        parts.add(arm.next(ONSET_SAMPLES + HELD_SAMPLES));
        end += ONSET_SAMPLES + HELD_SAMPLES;
        spans.add(new Span(end - HELD_SAMPLES, end, gesture, round, false));
      }
    }
    RecordingInfo info =
        new RecordingInfo(
            subject,
            session,
            subject + session,
            channels,
            RATE_HZ,
            "uV",
            0,
            false,
            end,
            SimulatedArm.GESTURES,
            spans);
    return new Recording(info.withRing(true), Signal.join(parts));
  }

  static Recording scaled(Recording recording, float gain) {
    float[][] channels = new float[recording.signal().channels()][recording.signal().length()];
    for (int c = 0; c < channels.length; c++) {
      for (int t = 0; t < channels[c].length; t++) {
        channels[c][t] = gain * recording.signal().channel(c)[t];
      }
    }
    return new Recording(recording.info(), new Signal(channels));
  }

  static byte[] train(String model, Map<String, String> settings, Recording recording) {
    Fold fold =
        new Fold("none", Repetition.allOf(List.of(recording)), List.of(), Fold.Sharing.NOTHING);
    return Experiment.run(
            fold, TrainingOptions.of(model, settings), new WindowCache(), Progress.NONE)
        .onnx();
  }

  static Classifier load(String model, Recording recording) {
    return Classifier.load(train(model, Map.of(), recording));
  }
}
