package io.myostream.training.retraining;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.Verdict;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Shows why each retrained candidate was taken or turned down. */
@Path("/api/v1/promotions")
public final class PromotionsResource {
  /** The fields of the Promotion record. */
  public record Decided(
      String jobId,
      String subject,
      String currentModelId,
      String candidateModelId,
      double currentScore,
      double candidateScore,
      int repetitions,
      Verdict verdict,
      String reason,
      List<String> deviceIds,
      String decidedAt) {
    static Decided of(Promotion p) {
      return new Decided(
          p.getJobId(),
          p.getSubject(),
          p.getCurrentModelId(),
          p.getCandidateModelId(),
          p.getCurrentScore(),
          p.getCandidateScore(),
          p.getRepetitions(),
          p.getVerdict(),
          p.getReason(),
          p.getDeviceIds(),
          Micros.text(p.getDecidedAtMicros()));
    }
  }

  private final Table<Promotion> promotions;

  PromotionsResource(Table<Promotion> promotions) {
    this.promotions = promotions;
  }

  @GET
  @Operation(summary = "List the verdicts on one subject's candidates, or on all, oldest first.")
  public List<Decided> list(@RestQuery @Nullable String subject) {
    return promotions
        .catchUp()
        .values()
        .filter(one -> subject == null || one.getSubject().equals(subject))
        .sorted(Comparator.comparingLong(Promotion::getDecidedAtMicros))
        .map(Decided::of)
        .toList();
  }
}
