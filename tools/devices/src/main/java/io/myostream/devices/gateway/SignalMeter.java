package io.myostream.devices.gateway;

import io.myostream.devices.source.StreamInfo;
import io.myostream.signal.Signal;
import io.myostream.signal.quality.EnvelopeCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows each channel's level, and whether the signal is an envelope. Safe for several threads.
 */
final class SignalMeter {
  /** Too little signal can pass for an envelope by chance. */
  private static final double MIN_SECONDS = 2;

  private @Nullable Session session;
  private EnvelopeCheck check = new EnvelopeCheck(1, 1);
  private double checkedSeconds;
  private double lowest;
  private double highest;
  private @Nullable Boolean envelope;
  private double[] sums = new double[0];
  private double[] squares = new double[0];
  private long count;

  synchronized void add(Frame frame) {
    if (session == null || !session.id().equals(frame.session().id())) {
      begin(frame.session());
    }
    Signal signal = frame.signal();
    for (int c = 0; c < sums.length; c++) {
      for (double value : signal.channel(c)) {
        sums[c] += value;
        squares[c] += value * value;
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
      }
    }
    count += signal.length();
    if (envelope == null) {
      check.accept(signal);
      checkedSeconds += frame.seconds();
      if (checkedSeconds >= MIN_SECONDS && check.isEnvelope()) {
        envelope = true;
      } else if (checkedSeconds >= MIN_SECONDS && lowest < -highest / 4) {
        envelope = false;
      }
    }
  }

  private void begin(Session next) {
    int channels = next.info().channels();
    if (session == null || session.info().channels() != channels) {
      check = new EnvelopeCheck(channels, next.rateHz());
      checkedSeconds = 0;
      lowest = 0;
      highest = 0;
      envelope = next.info().traits().contains(StreamInfo.Trait.RAW) ? Boolean.FALSE : null;
      sums = new double[channels];
      squares = new double[channels];
      count = 0;
    }
    session = next;
  }

  /** The latest session, if any has given a frame. */
  synchronized @Nullable Session session() {
    return session;
  }

  /** Null while it is unknown: raw signal on an offset looks like an envelope at rest. */
  synchronized @Nullable Boolean envelope() {
    return envelope;
  }

  /** The levels since the last call; none if no sample has come. */
  synchronized List<Double> takeLevels(boolean asEnvelope) {
    List<Double> levels = new ArrayList<>();
    for (int c = 0; c < sums.length && count > 0; c++) {
      double mean = sums[c] / (double) count;
      levels.add(
          asEnvelope ? mean : Math.sqrt(Math.max(0, squares[c] / (double) count - mean * mean)));
    }
    Arrays.fill(sums, 0);
    Arrays.fill(squares, 0);
    count = 0;
    return levels;
  }
}
