package io.myostream.cli.robot;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills a geometry_msgs/Twist from speed axes. For one thread. */
final class Twist {
  private static final Pattern FORM =
      Pattern.compile(
          "((?:linear|angular)\\.[xyz])=([^:]+)(?::(-?(?:\\d{1,6}(?:\\.\\d*)?|\\.\\d+)))?");

  private record Source(String axis, double scale) {}

  private final Map<String, Source> fields = new HashMap<>();
  private final Consumer<String> notes;
  private final Set<String> told = new HashSet<>();

  /** Reads texts such as {@code linear.x=hand:0.2}. */
  Twist(List<String> texts, Consumer<String> notes) {
    this.notes = notes;
    for (String text : texts) {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "--twist takes FIELD=AXIS or FIELD=AXIS:SCALE, such as linear.x=hand:0.2, where FIELD"
                + " is linear or angular with .x, .y or .z; got '"
                + text
                + "'");
      }
      double scale = parts.group(3) == null ? 1 : Double.parseDouble(parts.group(3));
      if (fields.put(parts.group(1), new Source(parts.group(2), scale)) != null) {
        throw new IllegalArgumentException("--twist names " + parts.group(1) + " twice");
      }
    }
  }

  boolean isEmpty() {
    return fields.isEmpty();
  }

  /** A position gives 0: as a velocity, the value that it holds would keep the robot going. */
  ObjectNode of(Setpoint.Axes axes) {
    ObjectNode twist = Output.object();
    for (String part : List.of("linear", "angular")) {
      ObjectNode vector = twist.putObject(part);
      for (String field : List.of("x", "y", "z")) {
        Source source = fields.get(part + "." + field);
        vector.put(field, source == null ? 0.0 : velocity(source, axes));
      }
    }
    return twist;
  }

  private double velocity(Source source, Setpoint.Axes axes) {
    String axis = source.axis();
    if (axes.positions().contains(axis)) {
      warn("the axis " + axis + " is a position, and a Twist takes only speeds, so it gives 0");
    } else if (axes.live() && !axes.values().containsKey(axis)) {
      warn("--twist names the axis " + axis + ", which the device lacks, so it gives 0");
    }
    // Adding 0 turns -0.0 into 0.0.
    return source.scale() * axes.speed(axis) + 0.0;
  }

  private void warn(String problem) {
    if (told.add(problem)) {
      notes.accept("Warning: " + problem + ".");
    }
  }
}
