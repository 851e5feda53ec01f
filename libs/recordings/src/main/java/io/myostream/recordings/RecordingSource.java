package io.myostream.recordings;

import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A recording that can be read any number of times, without having to fit in memory. */
public interface RecordingSource {
  /** Hands over the samples block by block, and returns what the reading found. */
  RecordingInfo stream(Consumer<Signal> blocks);

  /**
   * The same, and hands over the values of its targets in blocks too. The two kinds of block need
   * not keep step. A source that can have targets overrides this.
   */
  default RecordingInfo stream(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
    return stream(blocks);
  }

  /** Reads it into memory. */
  default Recording load() {
    List<Signal> blocks = new ArrayList<>();
    List<Signal> targets = new ArrayList<>();
    RecordingInfo info = stream(blocks::add, targets::add);
    return new Recording(
        info, Signal.join(blocks), targets.isEmpty() ? null : Signal.join(targets));
  }

  /**
   * Whether its dataset reserves all of it for testing. This tells the side of one with no spans.
   */
  default boolean isReserved() {
    return false;
  }
}
