package io.myostream.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, and the writing that depends on it. */
public final class Output {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--json",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Print one JSON document, and nothing else, on standard output.")
  boolean json;

  public boolean isJson() {
    return json;
  }

  /** Standard output. */
  public PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** Standard error. */
  public PrintWriter err() {
    return command.commandLine().getErr();
  }

  /** A new object to fill with a result. */
  public static ObjectNode object() {
    return JSON.createObjectNode();
  }

  /** A record as an object that more can be added to. */
  public static ObjectNode tree(Object record) {
    return JSON.valueToTree(record);
  }

  /** Prints the result as JSON if that was asked for, and otherwise lets {@code text} print it. */
  public void result(Object value, Runnable text) {
    if (json) {
      out().println(JSON.valueToTree(value).toPrettyString());
    } else {
      text.run();
    }
    out().flush();
  }

  /** A line for people. Under {@code --json} it goes to standard error. */
  public void line(String text) {
    PrintWriter to = json ? command.commandLine().getErr() : out();
    to.println(Text.plain(text));
    to.flush();
  }

  /** A line on standard error. */
  public void note(String text) {
    command.commandLine().getErr().println(Text.plain(text));
  }

  /** Whether a person at a terminal can be asked. The launcher knows that; Java does not. */
  public boolean isInteractive() {
    return Boolean.getBoolean("myostream.interactive");
  }

  /**
   * Until the result is closed, Ctrl-C runs the handler and prints what it returns.
   *
   * @param ifUnanswered what to print if the handler fails or takes too long
   */
  public Interruption onInterrupt(Supplier<String> handler, Supplier<String> ifUnanswered) {
    return new Interruption(handler, ifUnanswered, this::note);
  }

  /** Asks a question that only yes answers. With no terminal to ask on, it is true. */
  public boolean confirm(String question) {
    if (!isInteractive()) {
      return true;
    }
    note(question + " [y/N]");
    try {
      return String.valueOf(new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine())
          .strip()
          .matches("(?i)y(es)?");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Rows in aligned columns, under a header whose cells are separated by commas. */
  public <T> void table(String header, Iterable<T> items, Function<T, List<?>> cells) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of(header.split(",", -1))));
    items.forEach(
        item ->
            rows.add(
                cells.apply(item).stream()
                    .map(
                        cell ->
                            cell instanceof JsonNode node ? node.asText() : String.valueOf(cell))
                    .toList()));
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(widths, c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(0));
    for (List<String> row : rows) {
      line(
          IntStream.range(0, widths.length)
              .mapToObj(c -> row.get(c) + " ".repeat(widths[c] - row.get(c).length()))
              .collect(joining("  "))
              .stripTrailing());
    }
  }

  /** A list from the server: as it is under {@code --json}, else as a table or a hint. */
  public void list(
      JsonNode items, String ifEmpty, String header, Function<JsonNode, List<?>> cells) {
    result(
        items,
        () -> {
          if (items.isEmpty()) {
            line(ifEmpty);
          } else {
            table(header, items, cells);
          }
        });
  }

  /** Starts showing the progress of a task. The caller closes it. */
  public ProgressDisplay progress(String task) {
    return new ProgressDisplay(task, command.commandLine().getErr());
  }
}
