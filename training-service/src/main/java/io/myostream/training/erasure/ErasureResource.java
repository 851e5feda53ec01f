package io.myostream.training.erasure;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;

/** Erases a subject on request. */
@Path("/api/v1/subjects/{subject}")
public final class ErasureResource {
  private final Erasure erasure;

  ErasureResource(Erasure erasure) {
    this.erasure = erasure;
  }

  @DELETE
  @Operation(summary = "Erase a person's recordings, labels, models, jobs, policy and history.")
  public Erasure.Erased erase(@RestPath String subject) {
    return erasure.erase(subject);
  }
}
