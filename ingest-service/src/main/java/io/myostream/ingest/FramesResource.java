package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.platform.access.Caller;
import io.myostream.platform.http.Problems;
import io.myostream.schemas.Refusal;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Takes frames over HTTP. */
@Path("/api/v1/frames")
@Produces(MediaType.APPLICATION_JSON)
@Blocking
public final class FramesResource {
  private static final int MAX_BATCH = 1000;
  private static final String ONE = "Store one frame. The answer comes only once Kafka has it.";
  private static final String MANY =
      "Store up to 1000 frames, with a result for each: a JSON array, or Avro frames that each"
          + " follow their length as a big-endian int. The status is 503 if any must be sent"
          + " again.";

  /** One result for each frame of a batch, in order. */
  public record Results(List<FrameResult> results) {}

  private final FrameSequences sequences;

  FramesResource(FrameSequences sequences) {
    this.sequences = sequences;
  }

  @POST
  @Consumes({MediaType.APPLICATION_OCTET_STREAM, "application/avro", "avro/binary"})
  @Operation(summary = ONE)
  public CompletionStage<Response> avro(RoutingContext request, byte[] body) {
    return begin(request)
        .submit(List.of(requireNonNullElse(body, new byte[0])))
        .thenCompose(results -> results.get(0))
        .thenApply(FramesResource::answer);
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = ONE)
  public CompletionStage<Response> json(RoutingContext request, JsonFrame body) {
    return begin(request)
        .submit(Problems.required(body, "the frame"))
        .thenApply(FramesResource::answer);
  }

  @POST
  @Path("batch")
  @Consumes({MediaType.APPLICATION_OCTET_STREAM, "application/avro", "avro/binary"})
  @Operation(summary = MANY)
  public CompletionStage<Response> avroBatch(RoutingContext request, byte[] body) {
    List<byte[]> frames = new ArrayList<>();
    for (ByteBuffer rest = ByteBuffer.wrap(Problems.required(body, "the batch"));
        rest.hasRemaining() && frames.size() <= MAX_BATCH; ) {
      int length = rest.remaining() < Integer.BYTES ? -1 : rest.getInt();
      if (length < 0 || length > rest.remaining()) {
        throw new Refusal(
            Refusal.Reason.BAD_LENGTH,
            "frame "
                + frames.size()
                + " of the batch is cut short; each must follow its length as a big-endian int");
      }
      frames.add(new byte[length]);
      rest.get(frames.get(frames.size() - 1));
    }
    return many(request, frames);
  }

  @POST
  @Path("batch")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = MANY)
  public CompletionStage<Response> jsonBatch(RoutingContext request, List<JsonNode> body) {
    return many(
        request,
        Problems.required(body, "the batch").stream()
            .map(frame -> String.valueOf(frame).getBytes(UTF_8))
            .toList());
  }

  private FrameSequences.Sequence begin(RoutingContext request) {
    return sequences.begin(Caller.of(request).grant());
  }

  private static Response answer(FrameResult result) {
    return result.status() == FrameResult.STORED
        ? Response.ok(result).build()
        : Problems.response(result.status(), result.detail(), result.reason());
  }

  private CompletionStage<Response> many(RoutingContext request, List<byte[]> frames) {
    if (frames.size() > MAX_BATCH) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT, "a batch may hold up to " + MAX_BATCH + " frames");
    }
    return begin(request).submit(frames).thenCompose(FramesResource::answerAll);
  }

  private static CompletableFuture<Response> answerAll(
      List<CompletableFuture<FrameResult>> results) {
    return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
        .thenApply(
            unused -> {
              Results all = new Results(results.stream().map(CompletableFuture::join).toList());
              return all.results().stream().anyMatch(result -> result.status() == FrameResult.RETRY)
                  ? Response.status(FrameResult.RETRY).header("Retry-After", 1).entity(all).build()
                  : Response.ok(all).build();
            });
  }
}
