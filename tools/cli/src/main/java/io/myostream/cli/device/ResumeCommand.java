package io.myostream.cli.device;

import java.util.List;
import picocli.CommandLine.Command;

/** Ends devices' pauses. */
@Command(name = "resume", description = "End a pause. A device with a wake gesture is then asleep.")
public final class ResumeCommand extends ControlCommand {
  @Override
  String order() {
    return "resume";
  }

  @Override
  String outcome(List<String> pausedBy) {
    return pausedBy.isEmpty()
        ? "is no longer paused"
        : "is still paused by " + String.join(" and ", pausedBy);
  }
}
