package io.myostream.cli.robot;

import io.myostream.cli.terminal.Text;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslOutlet;
import io.myostream.devices.lsl.LslStream.Channel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Offers LSL streams: NAME-gestures, NAME-events and, once the device has axes, NAME-axes. */
final class LslRobot implements Robot {
  private static final String MARKERS = "Markers";

  /** liblsl sends on a thread of its own, and drops what is left when an outlet closes. */
  private static final Duration DRAIN_TIME = Duration.ofMillis(300);

  private final Lsl lsl;
  private final String name;
  private final AxisOrder order;
  private final LslOutlet gestures;
  private final LslOutlet events;
  private @Nullable LslOutlet axes;

  LslRobot(Lsl lsl, String name, AxisOrder order) throws IOException {
    this.lsl = lsl;
    this.name = name;
    this.order = order;
    gestures =
        LslOutlet.ofText(
            lsl, name + "-gestures", MARKERS, channels(Stream.of("gesture", "intensity", "state")));
    try {
      events = LslOutlet.ofText(lsl, name + "-events", MARKERS, channels(Stream.of("gesture")));
    } catch (IOException e) {
      gestures.close();
      throw e;
    }
  }

  private static List<Channel> channels(Stream<String> labels) {
    return labels.map(label -> new Channel(label, "", "")).toList();
  }

  @Override
  public void send(Setpoint setpoint) throws IOException {
    Setpoint.Gesture gesture = setpoint.gesture();
    gestures.push(
        new String[] {gesture.name(), Text.fixed(gesture.intensity(), 3), gesture.state()}, 0);
    Optional<float[]> values = order.arrange(setpoint.axes());
    if (values.isPresent()) {
      if (axes == null) {
        axes =
            LslOutlet.ofNumbers(
                lsl, name + "-axes", "Control", 0, channels(order.names().stream()));
      }
      axes.push(values.get(), 0);
    }
  }

  @Override
  public void send(Event event) {
    events.push(new String[] {event.gesture()}, 0);
  }

  @Override
  public void close() {
    LockSupport.parkNanos(DRAIN_TIME.toNanos());
    gestures.close();
    events.close();
    if (axes != null) {
      axes.close();
    }
  }
}
