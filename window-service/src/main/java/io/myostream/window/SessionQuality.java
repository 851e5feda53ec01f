package io.myostream.window;

import io.myostream.schemas.ChannelFault;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Choices;
import io.myostream.signal.Signal;
import io.myostream.signal.quality.ChannelMonitor;
import io.myostream.signal.quality.QualityLimits;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Judges a session's channels by its deployment's limits. */
final class SessionQuality {
  /** A new monitor needs this long to find again a fault that the last one knew. */
  private static final double HANDOVER_SECONDS = 0.3;

  private final DeviceStatus status;
  private QualityLimits limits = QualityLimits.DEFAULTS;
  private float effortLevel;
  private @Nullable ChannelMonitor monitor;
  private long distrustedSamples;

  /** It keeps the faults of this status up to date. */
  SessionQuality(DeviceStatus status) {
    this.status = status;
  }

  void follow(@Nullable Deployment deployment) {
    try {
      limits =
          QualityLimits.read(new Choices(deployment == null ? Map.of() : deployment.getControl()));
    } catch (IllegalArgumentException e) {
      // The API refuses such settings, so they were written to the topic by other means.
      limits = QualityLimits.DEFAULTS;
    }
    effortLevel = deployment == null ? 0 : deployment.getEffortLevel();
    restart();
  }

  void restart() {
    report();
    monitor = null;
  }

  void push(EmgFrame frame, Signal samples) {
    if (monitor == null) {
      monitor =
          new ChannelMonitor(frame.getChannels(), frame.getSampleRateHz(), limits, effortLevel);
      distrustedSamples =
          status.getFaults().isEmpty() ? 0 : (long) (HANDOVER_SECONDS * frame.getSampleRateHz());
    }
    if (frame.getEncoding() != SampleEncoding.FLOAT32) {
      double step = Math.abs(frame.getScale());
      monitor.converter(
          step, step * ((1L << (Byte.SIZE * Frames.width(frame.getEncoding()) - 1)) - 1));
    }
    monitor.push(samples);
  }

  /** Whether a window that ends so many samples before the latest cannot be trusted. */
  boolean spoils(long samplesAgo, long length) {
    return monitor != null
        && (monitor.seen() - samplesAgo < distrustedSamples || monitor.spoils(samplesAgo, length));
  }

  /** Puts the faults of the last second into the status, and returns them in words. */
  String report() {
    if (monitor != null && monitor.seen() >= distrustedSamples) {
      status.setFaults(
          monitor.faults((long) status.getSampleRateHz()).stream()
              .map(fault -> new ChannelFault(fault.channel(), fault.cause().toString()))
              .toList());
    }
    return status.getFaults().stream()
        .map(
            fault ->
                new ChannelMonitor.Fault(
                        fault.getChannel(),
                        ChannelMonitor.Cause.valueOf(fault.getCause().toUpperCase(Locale.ROOT)))
                    .toString())
        .collect(Collectors.joining(", "));
  }
}
