package io.myostream.cli.system;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the script for shell completion. */
@Command(
    name = "completion",
    description = "Print completion for Bash and Zsh. Load it with: source <(myostream completion)")
public final class CompletionCommand implements Runnable {
  @Spec CommandSpec command;

  @Override
  public void run() {
    command
        .commandLine()
        .getOut()
        .print(AutoComplete.bash(command.root().name(), command.root().commandLine()));
  }
}
