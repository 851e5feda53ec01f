package io.myostream.cli.robot;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which ROS 2 topics a device's outputs go to. */
final class RosOptions {
  @Option(
      names = "--namespace",
      paramLabel = "NAME",
      description = "ros: where the topics are (default: /myostream/DEVICE).")
  @Nullable String namespace;

  @Option(
      names = "--joy-topic",
      paramLabel = "TOPIC",
      description = "ros: where the axes go as a Joy (default: joy, in the namespace).")
  String joyTopic = "joy";

  @Option(
      names = "--twist",
      split = ",",
      paramLabel = "FIELD=AXIS[:SCALE]",
      description = "ros: also send speeds as a Twist, such as linear.x=hand:0.2,angular.z=wrist.")
  List<String> twist = List.of();

  @Option(
      names = "--twist-topic",
      paramLabel = "TOPIC",
      description = "ros: where that goes, such as /cmd_vel (default: cmd_vel, in the namespace).")
  String twistTopic = "cmd_vel";

  @Option(
      names = "--twist-frame",
      paramLabel = "FRAME",
      description = "ros: send a TwistStamped in this frame, such as base_link, in its place.")
  @Nullable String twistFrame;

  /** A topic's whole name. One that does not start with a slash is in the namespace. */
  String topic(String name, String device) {
    String own = device.replaceAll("[^A-Za-z0-9]+", "_").replaceFirst("^(?=\\d)", "device_");
    String base = requireNonNullElse(namespace, "/myostream/" + own).replaceAll("^/|/$", "");
    String topic = name.startsWith("/") ? name : (base.isEmpty() ? "" : "/" + base) + "/" + name;
    if (!topic.matches("(/[A-Za-z_]\\w*)+") || topic.contains("__")) {
      throw new IllegalArgumentException(
          "'"
              + topic
              + "' is no name for a ROS topic; between its slashes, use letters, digits and single"
              + " underscores, and start with no digit");
    }
    return topic;
  }
}
