package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Outside programs that share an environment. One that is not in the folders comes from the PATH.
 */
record Tools(List<Path> folders, Map<String, String> environment) {
  static final Tools SYSTEM = new Tools(List.of(), Map.of());

  static Tools debian(String... packages) {
    Path root = Installed.debian(packages);
    return new Tools(
        List.of(root.resolve("usr/bin"), root.resolve("usr/sbin")), Installed.environment(root));
  }

  /** The words of a line, and then arguments that may hold spaces. */
  static Object[] words(String line, Object... more) {
    return Stream.concat(Stream.of(line.strip().split("\\s+")), Stream.of(more)).toArray();
  }

  Program start(String line, Object... more) {
    String[] command = Stream.of(words(line, more)).map(String::valueOf).toArray(String[]::new);
    folders.stream()
        .map(folder -> folder.resolve(command[0]))
        .filter(Files::isExecutable)
        .findFirst()
        .ifPresent(program -> command[0] = program.toString());
    return new Program(environment, List.of(command));
  }

  /** Runs a program that must succeed, and returns its output. */
  String run(String line, Object... more) {
    try (Program program = start(line, more)) {
      assertThat(program.exitCode()).as(() -> line + "\n" + program.out() + program.err()).isZero();
      return program.out();
    }
  }

  boolean succeeds(String line, Object... more) {
    try (Program program = start(line, more)) {
      return program.exitCode() == 0;
    }
  }
}
