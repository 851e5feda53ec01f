package io.myostream.cli.option;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Warning;
import io.myostream.cli.terminal.Output;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine.Option;

/**
 * The server's warnings about a deployment: a question for a person, and a warning for a script.
 */
public final class Consent {
  private static final String DRY_RUN = "?dryRun=true";

  @Option(
      names = {"--yes", "-y"},
      description =
          "Deploy in spite of warnings, without asking. Without a terminal it never asks.")
  boolean yes;

  private final Set<Warning> shown = new HashSet<>();

  /**
   * Makes requests that deploy, and returns their replies. Where a person can be asked, all are
   * first made as dry runs.
   *
   * @param requests each takes the query to put after its path
   * @throws IllegalArgumentException if the person declines
   */
  public List<JsonNode> send(Output output, List<Function<String, JsonNode>> requests) {
    if (!yes && output.isInteractive()) {
      List<JsonNode> tried = requests.stream().map(request -> request.apply(DRY_RUN)).toList();
      if (tried.stream().noneMatch(reply -> reply.has("warnings"))) {
        // A server of release 0.1 knows no dry run, and has made the change.
        return tried;
      }
      require(output, tried);
    }
    List<JsonNode> replies = new ArrayList<>();
    for (Function<String, JsonNode> request : requests) {
      JsonNode reply = request.apply("");
      warn(output, reply);
      replies.add(reply);
    }
    return replies;
  }

  /** Shows the replies' warnings, if they have any, and refuses to go on if a person declines. */
  public void require(Output output, List<JsonNode> replies) {
    replies.forEach(reply -> warn(output, reply));
    if (!yes
        && replies.stream().anyMatch(reply -> !Warning.in(reply).isEmpty())
        && !output.confirm("Deploy all the same?")) {
      throw new IllegalArgumentException("nothing was deployed");
    }
  }

  /** Shows those of a reply's warnings that have not been shown. */
  public void warn(Output output, JsonNode reply) {
    for (Warning warning : Warning.in(reply)) {
      if (shown.add(warning)) {
        output.note("Warning: " + warning.message() + ".");
      }
    }
  }
}
