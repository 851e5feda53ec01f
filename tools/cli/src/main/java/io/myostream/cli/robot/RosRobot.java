package io.myostream.cli.robot;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Publishes standard ROS 2 messages by the rosbridge protocol, version 2. */
final class RosRobot implements Robot {
  private static final String STRING = "std_msgs/msg/String";

  private record Topic(String name, String type) {}

  /** What stays the same from one connection to the next. */
  static final class Connector implements Robot.Connector {
    private final URI address;
    private final AxisOrder order;
    private final Consumer<String> notes;
    private final Twist twist;
    private final @Nullable String twistFrame;
    private final Topic gesture;
    private final Topic intensity;
    private final Topic state;
    private final Topic event;
    private final Topic joy;
    private final Topic velocity;

    Connector(
        URI address, String device, RosOptions options, AxisOrder order, Consumer<String> notes) {
      this.address = address;
      this.order = order;
      this.notes = notes;
      twist = new Twist(options.twist, notes);
      twistFrame = options.twistFrame;
      gesture = new Topic(options.topic("gesture", device), STRING);
      intensity = new Topic(options.topic("intensity", device), "std_msgs/msg/Float32");
      state = new Topic(options.topic("state", device), STRING);
      event = new Topic(options.topic("event", device), STRING);
      joy = new Topic(options.topic(options.joyTopic, device), "sensor_msgs/msg/Joy");
      velocity =
          new Topic(
              options.topic(options.twistTopic, device),
              twistFrame == null ? "geometry_msgs/msg/Twist" : "geometry_msgs/msg/TwistStamped");
      if (topics().stream().map(Topic::name).distinct().count() < topics().size()) {
        throw new IllegalArgumentException(
            "--joy-topic and --twist-topic each need their own name");
      }
    }

    private List<Topic> topics() {
      List<Topic> topics = new ArrayList<>(List.of(gesture, intensity, state, event, joy));
      if (!twist.isEmpty()) {
        topics.add(velocity);
      }
      return topics;
    }

    /** The topics' names, for the user. */
    String describe() {
      return String.join(", ", topics().stream().map(Topic::name).toList());
    }

    @Override
    public Robot connect() throws IOException {
      Rosbridge bridge = new Rosbridge(address, notes);
      try {
        for (Topic topic : topics()) {
          // rosbridge would keep 100 messages for a subscriber that joins late.
          bridge.send(operation("advertise", topic).put("type", topic.type()).put("queue_size", 1));
        }
      } catch (IOException e) {
        bridge.close();
        throw e;
      }
      return new RosRobot(bridge, this);
    }
  }

  private final Rosbridge bridge;
  private final Connector plan;

  private RosRobot(Rosbridge bridge, Connector plan) {
    this.bridge = bridge;
    this.plan = plan;
  }

  private static ObjectNode operation(String op, Topic topic) {
    return Output.object().put("op", op).put("topic", topic.name());
  }

  @Override
  public void send(Setpoint setpoint) throws IOException {
    if (!plan.twist.isEmpty()) {
      ObjectNode twist = plan.twist.of(setpoint.axes());
      publish(
          plan.velocity,
          plan.twistFrame == null ? twist : stamped(plan.twistFrame).set("twist", twist));
    }
    Optional<float[]> values = plan.order.arrange(setpoint.axes());
    if (values.isPresent()) {
      ObjectNode joy = stamped("");
      ArrayNode axes = joy.putArray("axes");
      for (float value : values.get()) {
        axes.add(value);
      }
      joy.putArray("buttons");
      publish(plan.joy, joy);
    }
    Setpoint.Gesture gesture = setpoint.gesture();
    publish(plan.intensity, Output.object().put("data", gesture.intensity()));
    publish(plan.gesture, Output.object().put("data", gesture.name()));
    publish(plan.state, Output.object().put("data", gesture.state()));
  }

  /** rosbridge gives a header with no stamp the time of the robot's own clock. */
  private static ObjectNode stamped(String frame) {
    ObjectNode message = Output.object();
    message.putObject("header").put("frame_id", frame);
    return message;
  }

  @Override
  public void send(Event event) throws IOException {
    publish(plan.event, Output.object().put("data", event.gesture()));
  }

  private void publish(Topic topic, ObjectNode message) throws IOException {
    bridge.send(operation("publish", topic).set("msg", message));
  }

  @Override
  public boolean isBehind() throws IOException {
    return bridge.isBehind();
  }

  @Override
  public void close() {
    bridge.close();
  }
}
