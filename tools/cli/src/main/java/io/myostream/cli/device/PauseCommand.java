package io.myostream.cli.device;

import java.util.List;
import picocli.CommandLine.Command;

/** Pauses devices. */
@Command(name = "pause", description = "Make devices rest, whatever the arm does, until resumed.")
public final class PauseCommand extends ControlCommand {
  @Override
  String order() {
    return "pause";
  }

  @Override
  String outcome(List<String> pausedBy) {
    return "is paused until 'myostream resume'";
  }
}
