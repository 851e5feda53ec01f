package io.myostream.classifier.chain;

import io.myostream.classifier.control.GateSettings;

/**
 * The last stage: it is shut while a device is paused or asleep. Its times are the session's, in
 * milliseconds of signal.
 *
 * <p>A device with a wake gesture falls asleep whenever that gesture could have gone unseen. The
 * wearer may have made it then, and must not find the robot moving afterwards.
 */
final class Gate {
  /** How long the wake gesture may go unwatched, beyond the hops of the two models. */
  private static final double MAX_BLIND_MS = 1000;

  /**
   * So soon after it fell asleep by itself, a wake gesture was probably meant to put it to sleep.
   */
  private static final double MIN_SLEEP_MS = 1500;

  private GateSettings settings;
  private boolean paused;
  private boolean awake;
  private double nowMs;
  private double wokeAtMs;
  private double usedAtMs;
  private double watchedAtMs;
  private double wakesFromMs;

  Gate(GateSettings settings) {
    this.settings = settings;
  }

  void follow(GateSettings wanted) {
    if (!wanted.wakeGesture().equals(settings.wakeGesture())) {
      sleep();
    }
    settings = wanted;
  }

  /** After a pause, a device with a wake gesture is asleep. */
  void setPaused(boolean wanted) {
    paused = wanted;
    if (paused) {
      sleep();
    }
  }

  /** Falls asleep without the wearer's asking. */
  void sleep() {
    if (awake) {
      wakesFromMs = nowMs + MIN_SLEEP_MS;
    }
    awake = false;
  }

  /** Asleep, in a session whose time starts anew. */
  void restart() {
    awake = false;
    wakesFromMs = 0;
  }

  /** Moves on to a window's end, and falls asleep if it has been blind or idle for too long. */
  void advance(double toMs, double hopsMs) {
    nowMs = toMs;
    // A gesture that was made during a pause must not count after it. Time may also have gone back.
    wakesFromMs = paused ? nowMs + MIN_SLEEP_MS : Math.min(wakesFromMs, nowMs + MIN_SLEEP_MS);
    boolean idle = settings.sleepAfterMs() > 0 && nowMs - usedAtMs >= settings.sleepAfterMs();
    if (idle || nowMs - watchedAtMs > MAX_BLIND_MS + hopsMs) {
      sleep();
    }
  }

  /** Takes the wake gesture. */
  void toggle() {
    awake = !awake && !paused && nowMs >= wakesFromMs;
    wokeAtMs = nowMs;
    usedAtMs = nowMs;
  }

  /** Notes that a trusted window has been searched for the wake gesture. */
  void watched() {
    watchedAtMs = nowMs;
  }

  /** Notes a movement or an event. */
  void used() {
    usedAtMs = nowMs;
  }

  /**
   * Whether a window that starts then may move the robot. One that holds the wake gesture may not.
   */
  boolean passes(double windowStartMs) {
    return state() == GateState.AWAKE && (!settings.sleeps() || windowStartMs >= wokeAtMs);
  }

  /** Whether an event may leave now. */
  boolean passesEvents() {
    return state() == GateState.AWAKE && nowMs >= wakesFromMs;
  }

  GateState state() {
    if (paused) {
      return GateState.PAUSED;
    }
    return awake || !settings.sleeps() ? GateState.AWAKE : GateState.ASLEEP;
  }
}
