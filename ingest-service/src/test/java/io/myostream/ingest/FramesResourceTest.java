package io.myostream.ingest;

import static io.myostream.platform.wire.TestFrames.avro;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.platform.access.Caller;
import io.myostream.platform.http.Problems;
import io.myostream.schemas.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FramesResourceTest {
  /** The resource asks a request only for its caller. */
  private static final RoutingContext REQUEST =
      (RoutingContext)
          Proxy.newProxyInstance(
              RoutingContext.class.getClassLoader(),
              new Class<?>[] {RoutingContext.class},
              (request, method, arguments) -> new Caller(IngestFixture.GATEWAY, () -> true));

  @AutoClose private final IngestFixture ingest = new IngestFixture();
  private final FramesResource resource = new FramesResource(ingest.sequences);

  private static byte[] batch(byte[]... frames) {
    ByteBuffer body = ByteBuffer.allocate(1000);
    Arrays.stream(frames).forEach(frame -> body.putInt(frame.length).put(frame));
    return Arrays.copyOf(body.array(), body.position());
  }

  private Response stored(CompletionStage<Response> answer) {
    ingest.storeAll();
    return answer.toCompletableFuture().join();
  }

  @Test
  void oneFrameGetsItsNextSampleOrAProblem() {
    JsonFrame json =
        new JsonFrame("arm", "s", 5L, 200.0, null, null, List.of(List.of(1.0)), null, null, null);

    assertThat(stored(resource.json(REQUEST, json)).getEntity())
        .isEqualTo(new FrameResult(200, "arm", 6L, null, null));
    assertThat((Problems.Problem) stored(resource.avro(REQUEST, avro("leg", 0))).getEntity())
        .returns(403, Problems.Problem::status)
        .returns("forbidden", Problems.Problem::reason);
    assertThat(stored(resource.avro(REQUEST, null)).getStatus()).isEqualTo(400);
  }

  @Test
  void aBatchIsA503IfAnyFrameMustBeSentAgain() {
    CompletionStage<Response> answer =
        resource.avroBatch(REQUEST, batch(avro("arm", 0), avro("leg", 0), avro("arm", 2)));
    ingest.kafka().completeNext();
    ingest.kafka().errorNext(new NotEnoughReplicasException("one replica"));

    Response response = stored(answer);
    assertThat(response.getStatus()).isEqualTo(503);
    assertThat(response.getHeaderString("Retry-After")).isEqualTo("1");
    assertThat(((FramesResource.Results) response.getEntity()).results())
        .map(FrameResult::status)
        .containsExactly(200, 403, 503);
  }

  @Test
  void aBatchThatIsCutShortOrTooLongStoresNothing() {
    byte[] whole = batch(avro("arm", 0), avro("arm", 2));

    assertThatThrownBy(() -> resource.avroBatch(REQUEST, Arrays.copyOf(whole, whole.length - 1)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("frame 1 of the batch is cut short");
    assertThatThrownBy(() -> resource.avroBatch(REQUEST, new byte[4 * 1001]))
        .hasMessageContaining("up to 1000 frames");
    assertThat(ingest.kafka().history()).isEmpty();
  }
}
