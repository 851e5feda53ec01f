package io.myostream.cli.source;

import io.myostream.devices.emulator.SimulatedFeed;
import io.myostream.recordings.simulator.Prompt;
import io.myostream.recordings.simulator.SimulatedArm;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What an emulator's simulated arm does: gestures in turn, unless it is prompted. */
final class GestureScript {
  private static final String REST = SimulatedArm.GESTURES.get(0);
  private static final double GESTURE_SECONDS = 2;

  /**
   * One thing to do.
   *
   * @param id tells it from the one before, which may ask for the same
   * @param caption for people
   */
  record Cue(String id, Prompt prompt, String caption) {}

  private final List<String> turns;
  private String shown = "";

  /** These gestures or, with none, all that the arm can hold, with rest between. */
  GestureScript(List<String> gestures) {
    gestures.forEach(SimulatedArm::requireKnown);
    turns =
        gestures.isEmpty()
            ? SimulatedArm.GESTURES.stream().skip(1).flatMap(one -> Stream.of(REST, one)).toList()
            : gestures;
  }

  /** What to begin this far into the signal, if anything. */
  Optional<Cue> advance(double seconds, Optional<Cue> prompted) {
    int turn = (int) (seconds / GESTURE_SECONDS);
    String gesture = turns.get(turn % turns.size());
    Cue cue = prompted.orElse(new Cue("turn " + turn, SimulatedFeed.holding(gesture), gesture));
    boolean begins = !cue.id().equals(shown);
    shown = cue.id();
    return begins ? Optional.of(cue) : Optional.empty();
  }
}
