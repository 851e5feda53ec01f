package io.myostream.training.label;

import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Label;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The frames found so far around one label. */
final class Excerpt {
  /** Signal from before the label, for the filters to settle on. */
  private static final double LEAD_SECONDS = 0.5;

  private static final long MAX_VALUES = 1 << 24;

  /** The samples, of which those before {@code lead} are not labelled. */
  record Cut(Signal signal, int lead, double rateHz, String unit, long recordedAtMicros) {}

  private record Piece(long first, Signal samples, double rateHz, String unit, long atMicros) {
    long end() {
      return first + samples.length();
    }
  }

  private final Label label;
  private final List<Piece> pieces = new ArrayList<>();
  private long values;
  private boolean sawStart;
  private boolean sawFirstSample;
  private boolean sawEnd;

  Excerpt(Label label) {
    this.label = label;
  }

  /** Takes a frame of the label's session. Frames may come in any order. */
  void offer(EmgFrame frame, Signal samples, long atMicros) {
    long from =
        Math.max(0, label.getStartSample() - Math.round(LEAD_SECONDS * frame.getSampleRateHz()));
    long first = frame.getFirstSample();
    sawStart |= first <= from;
    sawFirstSample |= first <= label.getStartSample();
    sawEnd |= first + samples.length() >= label.getEndSample();
    long start = Math.max(first, from);
    long end = Math.min(first + samples.length(), label.getEndSample());
    if (start < end && values <= MAX_VALUES) {
      values += (end - start) * samples.channels();
      pieces.add(
          new Piece(
              start,
              samples.slice((int) (start - first), (int) (end - first)),
              frame.getSampleRateHz(),
              frame.getUnit(),
              atMicros));
    }
  }

  /** Whether older frames would add nothing. */
  boolean hasSeenItsStart() {
    return sawStart;
  }

  /** Whether older frames would add only signal from before the label. */
  boolean hasSeenItsFirstSample() {
    return sawFirstSample;
  }

  /** Whether this sample, and all after it, come after the label. */
  boolean endsBy(long sample) {
    return label.getEndSample() <= sample;
  }

  /** Whether the device has got past the label. */
  boolean hasSeenItsEnd() {
    return sawEnd;
  }

  /** The unbroken run of samples that ends with the label, or a refusal. */
  Cut cut() {
    if (values > MAX_VALUES) {
      throw new IllegalArgumentException(
          "it covers more than " + MAX_VALUES + " values; label one repetition at a time");
    }
    pieces.sort(Comparator.comparingLong(Piece::first).thenComparingLong(Piece::atMicros));
    List<Signal> run = new ArrayList<>();
    Piece last = null;
    long start = 0;
    for (Piece piece : pieces) {
      if (last == null
          || piece.first() > last.end()
          || piece.samples().channels() != last.samples().channels()
          || piece.rateHz() != last.rateHz()) {
        run.clear();
        run.add(piece.samples());
        start = piece.first();
        last = piece;
      } else if (piece.end() > last.end()) {
        run.add(
            piece.samples().slice((int) (last.end() - piece.first()), piece.samples().length()));
        last = piece;
      }
    }
    if (last == null) {
      throw new IllegalArgumentException(
          "the frames topic has none of its samples; check the device, session and sample numbers");
    }
    if (start > label.getStartSample() || last.end() < label.getEndSample()) {
      throw new IllegalArgumentException("some of its samples never arrived");
    }
    return new Cut(
        Signal.join(run),
        (int) (label.getStartSample() - start),
        last.rateHz(),
        last.unit(),
        last.atMicros());
  }
}
