package io.myostream.classifier.control;

/**
 * Lets a movement through only while its windows look like the trained gesture.
 *
 * <p>It keeps a credit, in milliseconds. A window that passes clearly adds its hop, and one that
 * fails clearly takes it away. Between them a window counts for a part, which is tiny near the
 * threshold. So a clear gesture starts no later than the smoothing lets it, and a doubtful one
 * starts if it is held steadily, which everyday activity seldom is. One odd window opens no hand.
 *
 * <p>With the defaults and a hop of 40 ms: three clear windows start a movement, and so do 22 with
 * a margin of 0. At most five that clearly fail end it.
 */
final class RejectionGate {
  /** A window whose margin is this far below 0 earns nothing. */
  private static final double DOUBT_MARGIN = 4;

  /** One that lies this far from there, either way, counts for a whole hop. */
  private static final double CLEAR_MARGIN = 12;

  /** What is under way may fall this much further, so that it does not flicker. */
  static final double HOLD_MARGIN = 6;

  /** The credit that opens it, in time constants: as long as {@link Evidence} takes by default. */
  private static final double START = 1.9;

  /** The most credit, in time constants. */
  private static final double MAX = 4;

  private final double hopMs;
  private final double startMs;
  private final double maxMs;
  private double creditMs;
  private boolean open;

  RejectionGate(Control control, double hopMs) {
    this.hopMs = hopMs;
    double timeConstantMs =
        control.smoothing() == Control.Smoothing.NONE ? 0 : control.smoothingMs();
    startMs = START * timeConstantMs;
    maxMs = MAX * timeConstantMs;
  }

  /**
   * Takes the margin of the movement that is under way or likeliest, and says whether it may go.
   */
  boolean passes(double margin) {
    double share = (margin + DOUBT_MARGIN + (open ? HOLD_MARGIN : 0)) / CLEAR_MARGIN;
    double sumMs =
        creditMs + hopMs * (share < 0 ? Math.max(-1, share) : Math.min(1, share * share));
    open = sumMs > 0 && (open || sumMs >= startMs);
    creditMs = Math.max(0, Math.min(maxMs, sumMs));
    return open;
  }

  /** Shuts it with no credit, or opens it with the most. */
  void set(boolean opened) {
    open = opened;
    creditMs = opened ? maxMs : 0;
  }
}
