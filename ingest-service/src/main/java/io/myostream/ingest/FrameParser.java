package io.myostream.ingest;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.http.Problems;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Refusal;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads a frame in Avro or, if it starts with a brace, in JSON. It never waits. */
@Singleton
final class FrameParser {
  private final WireFormat wire;
  private final ObjectMapper json;

  FrameParser(WireFormat wire, ObjectMapper json) {
    this.wire = wire;
    this.json = json;
  }

  /** The lookup in the schema registry that must end before these bytes are parsed, if any. */
  Optional<CompletableFuture<Void>> lookup(byte @Nullable [] bytes) {
    return wire.lookup(bytes);
  }

  /** The frame, or a {@link Refusal}. */
  EmgFrame parse(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0 || bytes[0] != '{') {
      return wire.frameWithoutWaiting(bytes);
    }
    try {
      return json.readValue(bytes, JsonFrame.class).toAvro();
    } catch (IOException e) {
      throw new Refusal(
          Refusal.Reason.UNDECODABLE,
          e instanceof JsonProcessingException bad
              ? Problems.explain(bad)
              : "the body is not valid JSON");
    }
  }
}
