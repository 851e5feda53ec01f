package io.myostream.cli.archive;

import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.signal.recipe.Recipe;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the archive's subjects. */
@Command(
    name = "subjects",
    description = "List the people who have recordings in the archive, or export or erase one's.",
    subcommands = {ExportCommand.class, EraseCommand.class})
public final class SubjectsCommand implements Runnable {
  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    output.list(
        server.api().get("subjects"),
        "The archive is empty. Fill it with 'myostream import'.",
        "SUBJECT,RECORDINGS,SIGNAL,KIND,GESTURES,BRIEF,TARGETS,BACKGROUND",
        subject ->
            List.of(
                subject.path("subject"),
                subject.path("recordings"),
                Text.fixed(subject.path("seconds").asDouble(), 0) + " s",
                Recipe.describe(
                    subject.path("channels").asInt(), subject.path("sampleRateHz").asDouble()),
                subject.path("gestures").size(),
                subject.path("briefGestures").size(),
                subject.path("targets").size(),
                Text.fixed(subject.path("backgroundSeconds").asDouble(), 0) + " s"));
  }
}
