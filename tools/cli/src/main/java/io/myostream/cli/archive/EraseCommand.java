package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Erases a person. */
@Command(
    name = "delete",
    description = "Erase a person's recordings, labels and models. It cannot be undone.")
public final class EraseCommand implements Runnable {
  @Parameters(paramLabel = "SUBJECT", description = "Whom to erase.")
  String subject;

  @Option(
      names = {"--yes", "-y"},
      description = "Do not ask first. Without a terminal it never asks.")
  boolean yes;

  @CommandLine.ParentCommand SubjectsCommand parent;

  @Override
  public void run() {
    Output output = parent.output;
    if (!yes
        && !output.confirm(
            "Erase all of " + subject + " for good? Devices that use their models will stop.")) {
      throw new IllegalArgumentException("nothing was erased");
    }
    JsonNode erased = parent.server.api().delete("subjects/" + Api.escape(subject));
    output.result(
        erased,
        () -> {
          output.line(
              "Erased "
                  + Stream.of("recording", "label", "model")
                      .map(noun -> Text.count(erased.path(noun + "s").asLong(), noun))
                      .collect(Collectors.joining(", "))
                  + " of "
                  + subject
                  + ".");
          erased
              .path("devicesLeftWithoutModel")
              .forEach(
                  device -> output.line("The device " + device.asText() + " now has no model."));
          erased
              .path("pretrainedModelsKept")
              .forEach(
                  model ->
                      output.line(
                          "The model "
                              + model.asText()
                              + " learned from them among others; 'myostream models --delete'"
                              + " erases it."));
          erased.path("remaining").forEach(copy -> output.line(describe(copy)));
          output.line("Kafka drops the erased bytes within about two days; see docs/learning.md.");
        });
  }

  /** A copy that cannot be erased at once. */
  private static String describe(JsonNode copy) {
    return copy.path("topic").asText()
        + " may still hold "
        + copy.path("holds").asText()
        + (copy.hasNonNull("goneBy")
            ? ", until " + copy.path("goneBy").asText() + "."
            : ", and is kept for ever.");
  }
}
