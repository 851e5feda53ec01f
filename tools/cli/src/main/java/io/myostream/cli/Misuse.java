package io.myostream.cli;

import io.myostream.cli.terminal.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Explains a command line that could not be parsed. */
final class Misuse {
  private Misuse() {}

  /** One sentence. A misspelling comes first, since it is why a required option seems missing. */
  static String explain(CommandLine.ParameterException failure, String... args) {
    CommandSpec command = failure.getCommandLine().getCommandSpec();
    List<String> unknown = new ArrayList<>(failure.getCommandLine().getUnmatchedArguments());
    if (args.length > 1 && args[0].equals("help")) {
      unknown.add(args[1]);
    }
    return unknown.stream()
        .findFirst()
        .flatMap(word -> suggest(word, command))
        .orElse(failure.getMessage() + "; see '" + command.qualifiedName() + " --help'");
  }

  private static Optional<String> suggest(String word, CommandSpec command) {
    boolean option = word.startsWith("-");
    String name = option ? word.replaceFirst("=.*", "") : word;
    Collection<String> known =
        option ? command.optionsMap().keySet() : command.subcommands().keySet();
    return Spelling.suggestion(name, known)
        .map(ending -> "there is no " + (option ? "option '" : "command '") + name + "'" + ending);
  }
}
