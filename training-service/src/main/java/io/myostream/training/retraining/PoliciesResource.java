package io.myostream.training.retraining;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Policy;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** Shows and sets when each subject's model is retrained. */
@Path("/api/v1/policies")
public final class PoliciesResource {
  private static final int DEFAULT_LABELS = 12;
  private static final double DEFAULT_GAIN = 0.01;
  private static final double DEFAULT_SCORE = 0.7;
  private static final long MAX_SECONDS = Duration.ofDays(3650).toSeconds();

  /** The fields of the Policy record. With neither trigger, 12 new labels are one. */
  public record Rules(
      @Nullable Integer newLabels,
      @Nullable Long everySeconds,
      @Nullable Double minGain,
      @Nullable Double minScore,
      boolean shadow) {}

  /** A policy, and what its next retraining is waiting for. */
  public record InForce(
      String subject,
      int newLabels,
      long everySeconds,
      double minGain,
      double minScore,
      boolean shadow,
      String waitingFor) {}

  private final Table<Policy> policies;
  private final Retrainer retrainer;

  PoliciesResource(Table<Policy> policies, Retrainer retrainer) {
    this.policies = policies;
    this.retrainer = retrainer;
  }

  @GET
  @Operation(summary = "List the retraining policies.")
  public List<InForce> list() {
    return show(
        policies.catchUp().values().sorted(Comparator.comparing(Policy::getSubject)).toList());
  }

  @PUT
  @Path("{subject}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Have a subject's deployed models retrained from new labels.")
  public InForce set(@RestPath String subject, Rules body) {
    Problems.required(body, "the body");
    Policy policy =
        new Policy(
            Identifiers.require(subject, "subject"),
            requireNonNullElse(body.newLabels(), body.everySeconds() == null ? DEFAULT_LABELS : 0),
            requireNonNullElse(body.everySeconds(), 0L),
            requireNonNullElse(body.minGain(), DEFAULT_GAIN),
            requireNonNullElse(body.minScore(), DEFAULT_SCORE),
            body.shadow(),
            Micros.now());
    if (policy.getNewLabels() < 0
        || policy.getEverySeconds() < 0
        || policy.getEverySeconds() > MAX_SECONDS
        || policy.getNewLabels() + policy.getEverySeconds() == 0) {
      throw new IllegalArgumentException(
          "a policy needs a number of new labels or a time of up to ten years, above 0");
    }
    if (!(policy.getMinGain() >= 0
        && policy.getMinGain() <= 1
        && policy.getMinScore() >= 0
        && policy.getMinScore() <= 1)) {
      throw new IllegalArgumentException("minGain and minScore must be fractions from 0 to 1");
    }
    policies.put(subject, policy);
    return show(List.of(policy)).get(0);
  }

  @DELETE
  @Path("{subject}")
  @Operation(summary = "Stop retraining a subject's models.")
  public void remove(@RestPath String subject) {
    if (policies.removeIf(policy -> policy.getSubject().equals(subject)) == 0) {
      throw new NotFoundException("'" + subject + "' has no policy");
    }
  }

  private List<InForce> show(List<Policy> shown) {
    List<InForce> all = new ArrayList<>();
    retrainer
        .statuses(shown)
        .forEach(
            (policy, statuses) ->
                all.add(
                    new InForce(
                        policy.getSubject(),
                        policy.getNewLabels(),
                        policy.getEverySeconds(),
                        policy.getMinGain(),
                        policy.getMinScore(),
                        policy.getShadow(),
                        statuses.isEmpty()
                            ? "one of the subject's models to be deployed"
                            : statuses.stream()
                                .map(Retrainer.ModelStatus::waitingFor)
                                .distinct()
                                .collect(Collectors.joining("; ")))));
    return all;
  }
}
