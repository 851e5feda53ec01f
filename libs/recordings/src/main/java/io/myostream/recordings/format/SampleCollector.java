package io.myostream.recordings.format;

import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Gathers a reader's samples into blocks, and its labels into runs. */
public final class SampleCollector {
  private static final int BLOCK_VALUES = 1 << 15;

  /** The limit of a live frame, so that whatever can be read can also be replayed. */
  private static final double MAX_VALUE = 1e12;

  private final Consumer<Signal> blocks;
  private final List<LabelRun> labels = new ArrayList<>();
  private final List<TargetTrack> targets = new ArrayList<>();
  private float[][] block = new float[0][];
  private int filled;
  private long count;
  private double missingValue = Double.NaN;
  private float[] previous = new float[0];
  private long runEnd = -1;
  private long missing;
  private long firstMissing;

  /** Hands each full block to {@code blocks}. */
  public SampleCollector(Consumer<Signal> blocks) {
    this.blocks = blocks;
  }

  /** Takes one sample, with a value for each channel. */
  public void add(double[] sample) {
    if (filled == 0) {
      block = new float[sample.length][Math.max(1, BLOCK_VALUES / sample.length)];
    }
    if (count == 0) {
      previous = new float[sample.length];
    }
    for (int c = 0; c < sample.length; c++) {
      if (sample[c] == missingValue) {
        firstMissing = missing++ == 0 ? count : firstMissing;
        block[c][filled] = previous[c];
        continue;
      }
      if (!(Math.abs(sample[c]) <= MAX_VALUE)) {
        throw new BadFile(
            "sample "
                + (count + 1)
                + " of channel "
                + (c + 1)
                + " is "
                + (Double.isNaN(sample[c])
                    ? "missing (NaN)"
                    : sample[c] + ", which no electrode records")
                + "; mend or cut that part");
      }
      previous[c] = (float) sample[c];
      block[c][filled] = previous[c];
    }
    count++;
    if (++filled == block[0].length) {
      flush();
    }
  }

  /** From now on this value marks a missing sample, and the one before it stands in. */
  public void setMissingValue(double marker) {
    missingValue = marker;
  }

  /** Multiplies each value by its factor, unless it is the marker of a missing one. */
  public void scale(double[] values, double[] factors) {
    for (int c = 0; c < values.length; c++) {
      values[c] *= values[c] == missingValue ? 1 : factors[c];
    }
  }

  /** Warns if any value was missing. */
  public void reportMissing(Reading reading) {
    if (missing > 0) {
      reading.warn(
          missing
              + " of its values are marked as missing, the first at sample "
              + (firstMissing + 1)
              + "; each is bridged with the value before it");
    }
  }

  /** Labels the sample just added. Neighbours that agree in everything make one run. */
  public void labelLast(String label, int repetition, boolean test) {
    LabelRun last = labels.isEmpty() ? null : labels.get(labels.size() - 1);
    if (last != null
        && count - 1 != runEnd
        && last.end() == count - 1
        && last.label().equals(label)
        && last.repetition() == repetition
        && last.test() == test) {
      labels.set(labels.size() - 1, new LabelRun(last.start(), count, label, repetition, test));
    } else {
      labels.add(new LabelRun(count - 1, count, label, repetition, test));
    }
  }

  /** Makes the next sample start a new run, even if it has the same label. */
  public void endRun() {
    runEnd = count;
  }

  /** Starts a continuous target, whose values the reader then adds to the track. */
  public TargetTrack target(String name) {
    TargetTrack track = new TargetTrack(name);
    targets.add(track);
    return track;
  }

  /** The targets that were started, in order. */
  public List<TargetTrack> targets() {
    return Collections.unmodifiableList(targets);
  }

  /** Adds a whole run, after those before it. */
  public void label(LabelRun run) {
    labels.add(run);
  }

  /** Hands over the last, partly filled block. A reader need not call this. */
  public void flush() {
    if (filled > 0) {
      Signal whole = new Signal(block);
      blocks.accept(filled == whole.length() ? whole : whole.slice(0, filled));
      filled = 0;
    }
  }

  /** The samples taken so far. */
  public long count() {
    return count;
  }

  /** The runs so far, in order. */
  public List<LabelRun> labels() {
    return Collections.unmodifiableList(labels);
  }
}
