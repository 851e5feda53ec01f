package io.myostream.platform.wire;

import static io.myostream.platform.wire.TestFrames.avro;
import static io.myostream.platform.wire.TestFrames.frame;
import static io.myostream.platform.wire.TestFrames.framed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.platform.http.FakeServer;
import io.myostream.platform.http.FakeServer.State;
import io.myostream.platform.supervision.Eventually;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.SampleEncoding;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireFormatTest {
  private static final String FRAME = EmgFrame.getClassSchema().toString();
  private static final String VERSIONS = "/subjects/emg.gestures-value/versions";

  private final FakeServer registry =
      new FakeServer().answer("/schemas/ids/1", 200, Map.of("schema", FRAME));
  private final WireFormat wire = new WireFormat(TestSettings.REGISTRY, () -> registry);

  private Refusal refusal(int id) {
    return catchThrowableOfType(Refusal.class, () -> wire.frame(framed(id, "arm", 0)));
  }

  private static Map<String, Object> reference(String subject) {
    return Map.of("name", "n", "subject", subject, "version", 1);
  }

  @Test
  void onlyConfluentsFramingNeedsALookup() {
    assertThat(wire.lookup(avro("arm", 0))).isEmpty();
    assertThat(wire.lookup(null)).isEmpty();
    assertThat(wire.lookup(new byte[] {0, 0, 0})).isEmpty();
    assertThat(registry.requests()).isEmpty();
  }

  @Test
  void aLookupHoldsUpNeitherItsCallerNorAKnownSchema() {
    assertThat(wire.frame(framed(1, "known", 0))).isEqualTo(frame("known", 0));
    registry.answer("/schemas/ids/2", 200, Map.of("schema", FRAME)).become(State.SILENT);

    CompletableFuture<Void> lookup = wire.lookup(framed(2, "new", 0)).orElseThrow();
    assertThat(wire.lookup(framed(2, "another", 0))).isPresent();
    assertThat(wire.frame(framed(1, "known", 2))).isEqualTo(frame("known", 2));
    assertThat(
            catchThrowableOfType(Refusal.class, () -> wire.frameWithoutWaiting(framed(2, "new", 0)))
                .reason())
        .isEqualTo(Refusal.Reason.NO_REGISTRY);

    registry.become(State.UP);
    lookup.join();
    assertThat(wire.lookup(framed(2, "new", 0))).isEmpty();
    assertThat(wire.frameWithoutWaiting(framed(2, "new", 0))).isEqualTo(frame("new", 0));
    assertThat(registry.requests()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"type\": \"object\", \"properties\": {\"a\": {\"type\": \"string\"}}}",
        "{\"$ref\": \"other\"}",
        "syntax = \"proto3\";",
        "\"Undefined\"",
        ""
      })
  void aSchemaThatIsNotAvroIsARefusalEvenIfTheRegistryDoesNotSaySo(String schema) {
    registry.answer("/schemas/ids/2", 200, Map.of("schema", schema));

    assertThat(refusal(2).reason()).isEqualTo(Refusal.Reason.UNDECODABLE);
    assertThat(wire.lookup(framed(2, "arm", 0))).isEmpty();
  }

  @Test
  void aRefusalSaysWhatTheIdNames() {
    registry.answer("/schemas/ids/2", 200, Map.of("schema", "{}", "schemaType", "JSON"));

    assertThat(refusal(2)).hasMessageEndingWith("no Avro schema with the id 2: its type is JSON");
    assertThat(refusal(3)).hasMessageEndingWith("no Avro schema with the id 3: it is unknown");
  }

  @Test
  void referencesAreFetchedOnceEachAndResolved() throws Exception {
    JsonNode schema = new ObjectMapper().readTree(FRAME);
    ((ObjectNode) schema.at("/fields/5")).put("type", SampleEncoding.class.getName());
    registry
        .answer(
            "/schemas/ids/2",
            200,
            Map.of(
                "schema",
                schema.toString(),
                "references",
                List.of(reference("wrapper"), reference("a b/c"))))
        .answer(
            "/subjects/wrapper/versions/1",
            200,
            Map.of(
                "schema",
                "{\"type\": \"array\", \"items\": \"" + SampleEncoding.class.getName() + "\"}",
                "references",
                List.of(reference("a b/c"))))
        .answer(
            "/subjects/a%20b%2Fc/versions/1",
            200, Map.of("schema", SampleEncoding.getClassSchema().toString()));

    assertThat(wire.frame(framed(2, "arm", 0))).isEqualTo(frame("arm", 0));
    assertThat(registry.requests()).hasSize(3);
  }

  @Test
  void aMissingOrCircularReferenceIsARefusal() {
    Map<String, Object> circular =
        Map.of("schema", "\"Other\"", "references", List.of(reference("self")));
    registry
        .answer(
            "/schemas/ids/2", 200, Map.of("schema", FRAME, "references", List.of(reference("x"))))
        .answer("/schemas/ids/3", 200, circular)
        .answer("/subjects/self/versions/1", 200, circular);

    assertThat(refusal(2)).hasMessageEndingWith("its reference 'x' is unknown");
    assertThat(refusal(3).reason()).isEqualTo(Refusal.Reason.UNDECODABLE);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 401, 404, 503})
  void aProxysAnswerSaysNothingOfTheId(int status) {
    registry.answer("/schemas/ids/2", status, "a page");

    assertThat(refusal(2))
        .hasMessageContaining("status " + status)
        .returns(Refusal.Reason.NO_REGISTRY, Refusal::reason);
  }

  private Function<Gesture, byte[]> encoder() {
    return new WireFormat(
            new TestSettings.Registry(TestSettings.REGISTRY.url(), Optional.of("me:pw"), true),
            () -> registry)
        .encoder(Codec.GESTURE, Gesture.getClassSchema(), "emg.gestures");
  }

  @Test
  void gesturesAreFramedOnceTheRegistryIsBack() {
    Gesture gesture =
        new Gesture(
            "arm",
            "s",
            1L,
            "m",
            "rest",
            1f,
            Map.of(),
            "rest",
            0f,
            GestureState.OK,
            0L,
            0L,
            0L,
            0L,
            0,
            false);
    registry
        .answer(VERSIONS, 200, Map.of("id", 258))
        .answer("/schemas/ids/258", 200, Map.of("schema", Gesture.getClassSchema().toString()))
        .become(State.DEAD);

    CompletableFuture<Function<Gesture, byte[]>> encoder =
        CompletableFuture.supplyAsync(this::encoder);
    Eventually.holds(() -> assertThat(registry.requests()).isNotEmpty());
    registry.become(State.UP);

    byte[] bytes = encoder.join().apply(gesture);
    assertThat(bytes).startsWith(0, 0, 0, 1, 2);
    assertThat(wire.gesture(bytes)).isEqualTo(gesture);
    assertThat(registry.requests().get(0).headers().firstValue("Authorization"))
        .hasValue("Basic bWU6cHc=");
  }

  @Test
  void aRegistryThatRefusesTheGesturesSchemaStopsTheStart() {
    registry.answer(VERSIONS, 409, Map.of("message", "incompatible"));

    assertThatIllegalArgumentException()
        .isThrownBy(this::encoder)
        .withMessageEndingWith("emg.gestures (status 409, incompatible)");
  }
}
