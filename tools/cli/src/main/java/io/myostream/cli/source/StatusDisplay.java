package io.myostream.cli.source;

import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.devices.gateway.Status;
import io.myostream.signal.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Shows a gateway's rate, losses and levels on standard error: on a terminal as one line that is
 * redrawn, and elsewhere as a line now and then. Safe for several threads.
 */
final class StatusDisplay {
  static final Duration INTERVAL = Duration.ofMillis(250);

  private static final int UPDATES_PER_LOG_LINE = 20;
  private static final int MAX_NUMBERED_CHANNELS = 8;
  private static final String BARS = "\u2581\u2582\u2583\u2584\u2585\u2586\u2587\u2588";

  private final Output output;

  /** The launcher knows whether standard error is a terminal; Java does not. */
  private final boolean terminal = Boolean.getBoolean("myostream.terminal");

  private long updates;
  private double peak;
  private boolean drawn;

  StatusDisplay(Output output) {
    this.output = output;
  }

  synchronized void notice(String text) {
    end();
    output.note(text);
  }

  /** Shows the status if that is due, and says whether it was. */
  boolean update(Supplier<Status> status) {
    boolean due = terminal || ++updates % UPDATES_PER_LOG_LINE == 0;
    if (due) {
      show(status.get());
    }
    return due;
  }

  private synchronized void show(Status status) {
    if (terminal) {
      // A line that wrapped could not be redrawn, so wrapping is off while it is written.
      draw("\u001b[?7l" + Text.plain(line(status)) + "\u001b[?7h");
      drawn = true;
    } else {
      output.note(line(status));
    }
  }

  private void draw(String line) {
    output.err().print("\r\u001b[K" + line);
    output.err().flush();
  }

  /** Clears the line. */
  synchronized void end() {
    if (drawn) {
      draw("");
      drawn = false;
    }
  }

  private String line(Status status) {
    if (!status.streaming()) {
      return "Waiting for the device";
    }
    if (status.rateHz() == 0) {
      return "Timing the signal";
    }
    double rate = status.measuredRateHz() > 0 ? status.measuredRateHz() : status.rateHz();
    return (status.connected() ? "" : "NO SERVER  ")
        + Text.fixed(rate, 1)
        + " Hz  lost "
        + status.lostSamples()
        + "  garbled "
        + status.garbled()
        + (status.droppedSamples() > 0 ? "  dropped " + status.droppedSamples() : "")
        + (status.levels().isEmpty() ? "" : "  level " + levels(status));
  }

  /** Bars on a terminal, against the highest level so far, and numbers where they fit. */
  private String levels(Status status) {
    StringBuilder bars = new StringBuilder();
    status.levels().forEach(level -> peak = Math.max(peak, level));
    for (double level : status.levels()) {
      bars.append(level <= 0 ? ' ' : BARS.charAt((int) ((BARS.length() - 1) * level / peak)));
    }
    String numbers =
        status.levels().stream()
                .map(
                    level ->
                        Numbers.plain(
                            BigDecimal.valueOf(level).round(new MathContext(2)).doubleValue()))
                .collect(Collectors.joining(" "))
            + (status.unit().isEmpty() ? "" : " " + status.unit());
    if (!terminal) {
      return numbers;
    }
    return bars + (status.channels() > MAX_NUMBERED_CHANNELS ? "" : "  " + numbers);
  }

  static String summary(Status status) {
    return "Sent %s. Lost before they arrived: %d. Dropped on the way to the server: %d. Garbled lines or packets: %d."
        .formatted(
            Text.count(status.samples(), "sample"),
            status.lostSamples(),
            status.droppedSamples(),
            status.garbled());
  }
}
