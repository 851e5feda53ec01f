package io.myostream.training.job;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.Task;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Lists what a job can train. */
@Path("/api/v1/architectures")
public final class ArchitecturesResource {
  /** An architecture and its settings, with their defaults. */
  public record Architecture(
      String name, String summary, List<Settings.Entry> settings, Task task) {}

  ArchitecturesResource() {}

  @GET
  @Operation(
      summary =
          "List the architectures of a task, the default first. The task is GESTURES unless given.")
  public List<Architecture> list(@RestQuery @Nullable Task task) {
    return Models.ofEveryTask()
        .filter(entry -> entry.defaults().task() == requireNonNullElse(task, Task.GESTURES))
        .map(
            entry ->
                new Architecture(
                    entry.name(),
                    entry.summary(),
                    Settings.of(entry.defaults()),
                    entry.defaults().task()))
        .toList();
  }
}
