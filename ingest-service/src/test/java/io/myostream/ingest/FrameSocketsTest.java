package io.myostream.ingest;

import static io.myostream.platform.wire.TestFrames.avro;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.access.Caller;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The socket's route on a loopback port of this JVM, with room for one socket. */
class FrameSocketsTest {
  private static final Vertx VERTX = Vertx.vertx();
  private static final WebSocketClient CLIENT = VERTX.createWebSocketClient();

  @AutoClose private final IngestFixture ingest = new IngestFixture();
  private final List<JsonObject> answers = new CopyOnWriteArrayList<>();
  private volatile BooleanSupplier tokenIsValid = () -> true;
  private int port;

  @BeforeEach
  void serve() {
    Router router = Router.router(VERTX);
    router
        .route()
        .handler(new Caller(IngestFixture.GATEWAY, () -> tokenIsValid.getAsBoolean())::admit);
    new FrameSockets(ingest.sequences, ingest.settings, new ObjectMapper(), ingest.supervisor)
        .install(router);
    port =
        await(VERTX.createHttpServer().requestHandler(router).listen(0, "127.0.0.1")).actualPort();
  }

  @AfterAll
  static void stop() {
    VERTX.close();
  }

  private static <T> T await(Future<T> result) {
    return result.toCompletionStage().toCompletableFuture().orTimeout(1, TimeUnit.MINUTES).join();
  }

  private Future<WebSocket> connect() {
    return CLIENT.connect(port, "127.0.0.1", "/api/v1/frames/socket");
  }

  private WebSocket open() {
    WebSocket socket = await(connect());
    socket.textMessageHandler(text -> answers.add(new JsonObject(text)));
    return socket;
  }

  private void awaitQueued(int frames) {
    Eventually.holds(() -> assertThat(ingest.sentTo("emg.frames")).hasSize(frames));
  }

  @Test
  void answersKeepTheOrderOfTheFramesEvenWhenALaterOneIsRefusedAtOnce() {
    WebSocket socket = open();
    IntStream.range(0, 30)
        .forEach(n -> socket.writeBinaryMessage(Buffer.buffer(avro(n == 1 ? "leg" : "arm", n))));
    awaitQueued(29);
    assertThat(answers).isEmpty();

    ingest.storeAll();
    Eventually.holds(() -> assertThat(answers).hasSize(30));
    assertThat(answers)
        .map(answer -> answer.getInteger("nextSample", answer.getInteger("status")))
        .isEqualTo(IntStream.range(0, 30).mapToObj(n -> n == 1 ? 403 : n + 2).toList());
  }

  @Test
  void aFrameThatMustBeSentAgainClosesTheSocket() {
    WebSocket socket = open();
    socket.writeBinaryMessage(Buffer.buffer(avro("arm", 0)));
    awaitQueued(1);
    ingest.kafka().errorNext(new NotEnoughReplicasException("one replica"));

    Eventually.holds(() -> assertThat(socket.closeStatusCode()).isEqualTo((short) 1013));
    assertThat(answers).singleElement().returns(503, answer -> answer.getInteger("status"));
  }

  @Test
  void aRevokedTokenSendsNoMore() {
    WebSocket socket = open();
    tokenIsValid = () -> false;
    socket.writeBinaryMessage(Buffer.buffer(avro("arm", 0)));

    Eventually.holds(() -> assertThat(socket.closeStatusCode()).isEqualTo((short) 1008));
    assertThat(ingest.kafka().history()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aSocketThatFailsIsCountedAndGivesUpItsPlace(Fault fault) {
    WebSocket socket = open();
    assertThatThrownBy(this::open).hasMessageContaining("503");
    tokenIsValid =
        () -> {
          fault.strike(ingest.supervisor, FrameSockets.NAME);
          return true;
        };
    socket.writeBinaryMessage(Buffer.buffer(avro("arm", 0)));

    Eventually.holds(() -> assertThat(await(connect().otherwiseEmpty())).isNotNull());
    assertThat(ingest.errors(FrameSockets.NAME)).isPositive();
    assertThat(ingest.exits).isEmpty();
  }
}
