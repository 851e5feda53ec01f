package io.myostream.recordings.simulator;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Follows a target that moves, as a person does: each aim takes effect a reaction time later. */
final class Tracking implements Drive {
  private static final class Aim {
    private final double dueSeconds;
    private final double[] efforts;

    Aim(double dueSeconds, double[] efforts) {
      this.dueSeconds = dueSeconds;
      this.efforts = efforts;
    }
  }

  private final Deque<Aim> aims = new ArrayDeque<>();
  private double[] present;

  /** Goes on with these efforts until the first aim is due. */
  Tracking(double[] efforts) {
    present = efforts.clone();
  }

  void aim(double dueSeconds, double[] efforts) {
    aims.addLast(new Aim(dueSeconds, efforts));
  }

  @Override
  public void at(double seconds, double[] efforts) {
    while (!aims.isEmpty() && aims.getFirst().dueSeconds <= seconds) {
      present = aims.removeFirst().efforts;
    }
    Arrays.setAll(efforts, m -> present[m]);
  }
}
