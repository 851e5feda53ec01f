package io.myostream.window;

import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;

/**
 * Tells when a session's sample count has jumped by mistake, so that one wild {@code firstSample}
 * does not make all later frames look like repeats.
 *
 * <p>A jump is suspect if it skips far more samples than the time since the last frame could hold.
 * It is undone when a frame then comes from the range that it skipped, and by the gateway's clock
 * is not older than the jump. A late frame from before a real gap is never taken for that.
 */
final class SampleJumps {
  private static final double MARGIN_SECONDS = 2;

  /** A session may be first seen part-way, but rarely this late. */
  private static final double FIRST_FRAME_SECONDS = 3600;

  private long skippedFrom;
  private long skippedTo;
  private long capturedAtMicros;

  /** Notes a frame that begins after the session's next sample, or is its first. */
  void jumped(EmgFrame frame, DeviceStatus before, long receivedAtMicros) {
    boolean first = before.getSamples() == 0;
    long from = first ? 0 : before.getNextSample();
    double elapsedSeconds =
        first
            ? FIRST_FRAME_SECONDS
            : (double) (receivedAtMicros - before.getLastFrameAtMicros()) / 1e6;
    if ((double) (frame.getFirstSample() - from) / frame.getSampleRateHz()
        <= elapsedSeconds + MARGIN_SECONDS) {
      skippedTo = 0;
      return;
    }
    boolean followsAnother = skippedTo > 0 && (double) (from - skippedTo) < frame.getSampleRateHz();
    skippedFrom = followsAnother ? skippedFrom : from;
    skippedTo = frame.getFirstSample();
    capturedAtMicros = frame.getCapturedAtMicros();
  }

  /** Whether the session should go back to this frame's count. It says so once for a jump. */
  boolean isUndoneBy(EmgFrame frame) {
    boolean undone =
        frame.getFirstSample() >= skippedFrom
            && (double) (skippedTo - frame.getFirstSample()) / frame.getSampleRateHz()
                > MARGIN_SECONDS
            && frame.getCapturedAtMicros() >= capturedAtMicros;
    skippedTo = undone ? 0 : skippedTo;
    return undone;
  }
}
