package io.myostream.cli.device;

import java.util.List;
import picocli.CommandLine.Command;

/** Resets devices' self-fitting. */
@Command(
    name = "reset-fit",
    description = "Make devices forget how their band sits, and find out again.")
public final class ResetFitCommand extends ControlCommand {
  @Override
  String order() {
    return "reset-fit";
  }

  @Override
  String outcome(List<String> pausedBy) {
    return "starts again from its trained model";
  }
}
