package io.myostream.training.registry;

import io.myostream.platform.http.Problems;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/** The query parameter that asks what a request would do, without doing it. */
public final class DryRun {
  /** For the API's description. */
  public static final String DESCRIPTION =
      "With dryRun=true it gives the same answer, warnings included, and stores nothing.";

  /** Quarkus would read any other value as false, and a mistyped dry run must not deploy. */
  @ServerRequestFilter
  public Optional<Response> requireTrueOrFalse(UriInfo uri) {
    List<String> values = uri.getQueryParameters().get("dryRun");
    return values == null || values.equals(List.of("true")) || values.equals(List.of("false"))
        ? Optional.empty()
        : Optional.of(Problems.response(400, "dryRun must be true or false", null));
  }
}
