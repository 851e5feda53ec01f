package io.myostream.recordings.simulator;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.recordings.TrackingPath;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Records one session of a simulated wearer. Each instance records once. */
final class SimulatedSession {
  private static final String REST = SimulatedArm.GESTURES.get(0);
  private static final List<String> AXES = SimulatedArm.AXES.subList(0, 2);
  private static final List<String> PAIRS =
      List.of(
          REST,
          "close-hand",
          "open-hand",
          "wrist-flexion",
          "wrist-extension",
          "close-hand+wrist-flexion",
          "close-hand+wrist-extension",
          "open-hand+wrist-flexion",
          "open-hand+wrist-extension");
  private static final double HOLD_SECONDS = 2;
  private static final double REST_SECONDS = 1;
  private static final double PATH_SECONDS = 8;
  private static final double GLANCE_SECONDS = 0.02;

  /** The muscles are still on their way for this long after a cue, which is left unlabelled. */
  private static final double ONSET_SECONDS = 0.25;

  private final SimulatedArm arm;
  private final double rateHz;
  private final boolean test;
  private final List<Signal> parts = new ArrayList<>();
  private final List<Signal> targets = new ArrayList<>();
  private final List<Span> spans = new ArrayList<>();
  private long at;

  SimulatedSession(SimulatedArm arm, double rateHz, boolean test) {
    this.arm = arm;
    this.rateHz = rateHz;
    this.test = test;
  }

  Recording record(Content content, String subject) {
    List<String> gestures =
        switch (content) {
          case GESTURES -> hold(SimulatedArm.GESTURES);
          case PAIRS -> hold(PAIRS);
          case BRIEF -> brief();
          case BACKGROUND -> everyday();
          case TRACKING -> track();
        };
    Signal signal = Signal.join(parts);
    String side = test ? "test" : "train";
    String what = content == Content.GESTURES ? "" : content.name().toLowerCase(Locale.ROOT) + "-";
    boolean tracked = content == Content.TRACKING;
    RecordingInfo info =
        new RecordingInfo(
            subject,
            side,
            "simulated-" + what + side,
            signal.channels(),
            rateHz,
            SimulatedArm.UNIT,
            SimulatedArm.MAINS_HZ,
            false,
            at,
            gestures,
            tracked ? List.of() : spans,
            tracked ? new Targets(AXES, spans) : Targets.NONE,
            switch (content) {
              case BRIEF -> RecordingKind.BRIEF;
              case BACKGROUND -> RecordingKind.BACKGROUND;
              default -> RecordingKind.HELD;
            },
            true);
    return new Recording(info, signal, tracked ? Signal.join(targets) : null);
  }

  private List<String> hold(List<String> gestures) {
    for (int repetition = 1; repetition <= (test ? 2 : 6); repetition++) {
      for (String active : gestures.subList(1, gestures.size())) {
        for (String gesture : List.of(REST, active)) {
          long start = at + (long) (ONSET_SECONDS * rateHz);
          make(gesture, gesture.equals(REST) ? REST_SECONDS : HOLD_SECONDS);
          spans.add(new Span(start, at, gesture, repetition, test));
        }
      }
    }
    return gestures;
  }

  private List<String> brief() {
    List<String> gestures = new ArrayList<>(List.of(REST));
    gestures.addAll(SimulatedArm.BRIEF_GESTURES);
    Random delays = new Random(test ? 1 : 0);
    for (int repetition = 1; repetition <= (test ? 4 : 12); repetition++) {
      for (String gesture : gestures) {
        long start = at;
        double before = 0.5 + 0.6 * delays.nextDouble();
        make(REST, before);
        make(gesture, HOLD_SECONDS - before);
        spans.add(new Span(start, at, gesture, repetition, test));
      }
    }
    return gestures;
  }

  private List<String> everyday() {
    make(SimulatedArm.EVERYDAY, test ? 60 : 120);
    spans.add(new Span(0, at, Span.BACKGROUND, 1, test));
    return List.of();
  }

  private List<String> track() {
    int length = (int) (PATH_SECONDS * rateHz);
    int glance = (int) (GLANCE_SECONDS * rateHz);
    for (int repetition = 1; repetition <= (test ? 1 : 2); repetition++) {
      long start = at;
      for (TrackingPath path : TrackingPath.round(AXES)) {
        for (int done = 0; done < length; done += glance) {
          arm.follow(path.at((double) done / length));
          add(Math.min(glance, length - done));
        }
        targets.add(path.targets(length));
      }
      spans.add(new Span(start, at, Targets.MOVEMENT, repetition, test));
    }
    return List.of();
  }

  private void make(String gesture, double seconds) {
    arm.begin(gesture);
    add((int) (rateHz * seconds));
  }

  private void add(int samples) {
    parts.add(arm.next(samples));
    at += samples;
  }
}
