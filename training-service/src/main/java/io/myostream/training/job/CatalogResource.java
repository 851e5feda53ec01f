package io.myostream.training.job;

import io.myostream.classifier.control.Control;
import io.myostream.learning.strategy.Strategies;
import io.myostream.recordings.reader.Readers;
import io.myostream.signal.Choices;
import io.myostream.signal.feature.Feature;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Lists the libraries' features, search strategies and file formats. */
@Path("/api/v1/catalog")
public final class CatalogResource {
  /** A feature or a search strategy. */
  public record Item(String name, String summary) {}

  /**
   * A file format.
   *
   * @param extensions of the files that may be uploaded alone
   */
  public record Format(String name, String summary, List<String> extensions) {}

  /**
   * Each table, in its own order. {@code control} has a deployment's settings, with their defaults.
   */
  public record Catalog(
      List<Item> features,
      List<Item> strategies,
      List<Format> formats,
      List<Choices.Choice> control) {}

  CatalogResource() {}

  @GET
  @Operation(summary = "List the features, search strategies, file formats and control settings.")
  public Catalog get() {
    return new Catalog(
        Arrays.stream(Feature.values()).map(one -> new Item(one.name(), one.summary())).toList(),
        Strategies.ALL.stream().map(one -> new Item(one.name(), one.summary())).toList(),
        Readers.ALL.stream()
            .map(one -> new Format(one.name(), one.summary(), one.extensions()))
            .toList(),
        Control.describe(Map.of()));
  }
}
