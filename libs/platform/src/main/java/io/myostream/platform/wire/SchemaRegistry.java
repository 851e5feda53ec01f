package io.myostream.platform.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.schemas.Allowance;
import io.myostream.schemas.Refusal;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaParseException;

/** The two calls of a schema registry's API that its framing needs. Safe for threads. */
final class SchemaRegistry {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  /** After a failure the registry is left alone for this long, so that others' frames go on. */
  private static final Duration PAUSE = Duration.ofSeconds(10);

  private static final int LOOKUPS_PER_SECOND = 2;
  private static final int LOOKUP_BURST = 50;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String url;
  private final Optional<String> userInfo;
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<Integer, Instant> unknownUntil = new HashMap<>();
  private final Allowance lookups = new Allowance(LOOKUPS_PER_SECOND, LOOKUP_BURST);
  private Instant pausedUntil = Instant.MIN;

  SchemaRegistry(String url, Optional<String> userInfo) {
    this.url = url.replaceFirst("/+$", "");
    this.userInfo = userInfo;
  }

  /** The schema of an id, or a {@link Refusal}. */
  Schema schema(int id) {
    Schema known = schemas.get(id);
    return known != null ? known : lookUp(id);
  }

  private synchronized Schema lookUp(int id) {
    Instant now = Instant.now();
    unknownUntil.values().removeIf(now::isAfter);
    Refusal unknown =
        new Refusal(
            Refusal.Reason.UNDECODABLE, "the schema registry has no Avro schema with the id " + id);
    if (unknownUntil.containsKey(id)) {
      throw unknown;
    }
    if (now.isBefore(pausedUntil) || !lookups.take(now.toEpochMilli())) {
      throw new Refusal(
          Refusal.Reason.NO_REGISTRY,
          "the schema registry cannot be asked for the id " + id + " just now");
    }
    try {
      HttpResponse<String> answer = call(request("/schemas/ids/" + id).GET());
      if (answer.statusCode() != 200 && answer.statusCode() != 404) {
        throw new IOException("status " + answer.statusCode());
      }
      if (answer.statusCode() == 404) {
        throw new SchemaParseException("there is none");
      }
      Schema schema =
          new Schema.Parser().parse(JSON.readTree(answer.body()).path("schema").asText());
      schemas.put(id, schema);
      return schema;
    } catch (AvroRuntimeException e) {
      unknownUntil.put(id, now.plus(PAUSE));
      throw unknown;
    } catch (IOException e) {
      pausedUntil = Instant.now().plus(PAUSE);
      throw new Refusal(
          Refusal.Reason.NO_REGISTRY,
          "the schema registry did not give the id " + id + " (" + e + ")");
    }
  }

  /** Registers a topic's value schema, and returns its id. */
  int register(String topic, Schema schema) {
    try {
      HttpResponse<String> answer =
          call(
              request("/subjects/" + topic + "-value/versions")
                  .header("Content-Type", MEDIA_TYPE)
                  .POST(
                      HttpRequest.BodyPublishers.ofString(
                          JSON.writeValueAsString(Map.of("schema", schema.toString())))));
      if (answer.statusCode() != 200) {
        throw new IOException("status " + answer.statusCode() + ", " + answer.body());
      }
      return JSON.readTree(answer.body()).path("id").asInt();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the schema registry did not take the schema of " + topic + " (" + e + ")");
    }
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(TIMEOUT)
            .header("Accept", MEDIA_TYPE);
    userInfo.ifPresent(
        info ->
            request.header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(info.getBytes(UTF_8))));
    return request;
  }

  private HttpResponse<String> call(HttpRequest.Builder request) throws IOException {
    try {
      return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
