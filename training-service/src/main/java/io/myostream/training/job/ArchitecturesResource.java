package io.myostream.training.job;

import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Lists what a job can train. */
@Path("/api/v1/architectures")
public final class ArchitecturesResource {
  /** An architecture and its settings, with their defaults. */
  public record Architecture(String name, String summary, List<Settings.Entry> settings) {}

  ArchitecturesResource() {}

  @GET
  @Operation(summary = "List the architectures, the default first.")
  public List<Architecture> list() {
    return Models.ALL.stream()
        .map(
            entry -> new Architecture(entry.name(), entry.summary(), Settings.of(entry.defaults())))
        .toList();
  }
}
