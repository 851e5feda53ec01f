package io.myostream.recordings;

import io.myostream.signal.Signal;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A recording held in memory. Two are equal only if they are the same object. */
public final class Recording implements RecordingSource {
  private final RecordingInfo info;
  private final Signal signal;
  private final @Nullable Signal targets;

  /** Joins a description to the unfiltered samples that it describes. */
  public Recording(RecordingInfo info, Signal signal) {
    this(info, signal, null);
  }

  /**
   * The same for a recording that may have targets.
   *
   * @param targets a channel for each of the description's targets, with a value for each sample
   *     and NaN where it is missing; null if it has none
   */
  public Recording(RecordingInfo info, Signal signal, @Nullable Signal targets) {
    if (targets == null
        ? !info.targets().isEmpty()
        : targets.channels() != info.targets().names().size()
            || targets.length() != info.samples()) {
      throw new IllegalArgumentException(
          info.name()
              + " should have a value of each of "
              + info.targets().names().size()
              + " targets for each sample, but has "
              + (targets == null ? "none" : targets));
    }
    if (signal.channels() != info.channels() || signal.length() != info.samples()) {
      throw new IllegalArgumentException(
          info.name()
              + " should have "
              + info.channels()
              + " channels of "
              + info.samples()
              + " samples, but has "
              + signal);
    }
    this.info = info;
    this.signal = signal;
    this.targets = targets;
  }

  public RecordingInfo info() {
    return info;
  }

  public Signal signal() {
    return signal;
  }

  /** The values of its targets: a channel for each, aligned with the signal, NaN where missing. */
  public Optional<Signal> targets() {
    return Optional.ofNullable(targets);
  }

  @Override
  public RecordingInfo stream(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
    blocks.accept(signal);
    targets().ifPresent(targetBlocks);
    return info;
  }

  @Override
  public RecordingInfo stream(Consumer<Signal> blocks) {
    blocks.accept(signal);
    return info;
  }

  @Override
  public Recording load() {
    return this;
  }
}
