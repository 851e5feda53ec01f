package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
          showRemaining(erased, output);
        });
  }

  /** Names the topics whose bytes cannot be dropped at once, by the day on which they are gone. */
  private static void showRemaining(JsonNode erased, Output output) {
    Map<String, List<String>> topics = new TreeMap<>();
    for (JsonNode copy : erased.path("remaining")) {
      String until =
          copy.hasNonNull("goneBy")
              ? "Until " + copy.path("goneBy").asText().replaceFirst("T.*", "")
              : "With no known limit";
      topics.computeIfAbsent(until, key -> new ArrayList<>()).add(copy.path("topic").asText());
    }
    topics.forEach(
        (until, names) ->
            output.line(
                until + ", Kafka may keep bytes of theirs in " + String.join(", ", names) + "."));
    if (erased.path("unreadableRecords").asInt() > 0) {
      output.note(
          "Warning: a later release wrote records that may be theirs; erase them again with that"
              + " release.");
    }
  }
}
