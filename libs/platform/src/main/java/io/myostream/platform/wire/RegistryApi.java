package io.myostream.platform.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.myostream.platform.http.JsonClient;
import io.myostream.schemas.Refusal;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.avro.Schema;

/** The calls of Confluent's schema registry API that its framing needs. None of them waits. */
final class RegistryApi {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int MAX_REFERENCES = 32;

  private final JsonClient client;
  private final String url;
  private final Optional<String> userInfo;

  RegistryApi(JsonClient client, String url, Optional<String> userInfo) {
    if (!url.matches("(?i)https?://\\S+")) {
      throw new IllegalArgumentException(
          "myostream.registry.url must be an address such as http://host:8081");
    }
    this.client = client;
    this.url = url.replaceFirst("/+$", "");
    this.userInfo = userInfo;
  }

  /**
   * The schema of an id, with its references resolved. The result fails with a {@link Refusal} if
   * the registry has no such Avro schema, and with another failure if it gave no answer.
   */
  CompletableFuture<Schema> schema(int id) {
    Download download = new Download(id);
    return download.add("/schemas/ids/" + id, "it is unknown").thenApply(all -> download.parse());
  }

  /** A schema and those that it refers to. They are fetched one at a time, so it needs no lock. */
  private final class Download {
    private final int id;
    private final Set<String> paths = new HashSet<>();

    /** Each comes after those that it refers to, as Avro's parser needs them. */
    private final List<String> texts = new ArrayList<>();

    Download(int id) {
      this.id = id;
    }

    CompletableFuture<Void> add(String path, String ifMissing) {
      if (!paths.add(path)) {
        return completedFuture(null);
      }
      if (paths.size() > MAX_REFERENCES + 1) {
        throw unusable("it has over " + MAX_REFERENCES + " references");
      }
      return client
          .send(request(path).build())
          .thenCompose(
              reply -> {
                // A proxy in front of a registry that is away may answer 404 too, but with no code.
                if (reply.status() == 404 && reply.body().has("error_code")) {
                  throw unusable(ifMissing);
                }
                if (reply.status() != 200 || !reply.body().has("schema")) {
                  throw unexpected(reply);
                }
                return add(reply.body());
              });
    }

    private CompletableFuture<Void> add(JsonNode entry) {
      String type = entry.path("schemaType").asText("AVRO");
      if (!type.equals("AVRO")) {
        throw unusable("its type is " + type);
      }
      CompletableFuture<Void> references = completedFuture(null);
      for (JsonNode reference : entry.path("references")) {
        String subject = reference.path("subject").asText();
        String path = versionsOf(subject) + "/" + segment(reference.path("version").asText());
        references =
            references.thenCompose(
                before -> add(path, "its reference '" + subject + "' is unknown"));
      }
      return references.thenRun(() -> texts.add(entry.path("schema").asText()));
    }

    Schema parse() {
      try {
        Schema.Parser parser = new Schema.Parser();
        texts.subList(0, texts.size() - 1).forEach(parser::parse);
        return parser.parse(texts.get(texts.size() - 1));
      } catch (RuntimeException | StackOverflowError e) {
        // The parser throws many kinds, such as a NullPointerException for a JSON Schema.
        throw unusable("it is not valid Avro");
      }
    }

    private Refusal unusable(String why) {
      return new Refusal(
          Refusal.Reason.UNDECODABLE,
          "the schema registry has no Avro schema with the id " + id + ": " + why);
    }
  }

  /**
   * Registers a topic's value schema, and gives its id. The result fails with an {@link
   * IllegalArgumentException} if the registry refuses, and with another failure if it is away.
   */
  CompletableFuture<Integer> register(String topic, Schema schema) {
    String body = JsonNodeFactory.instance.objectNode().put("schema", schema.toString()).toString();
    return client
        .send(
            request(versionsOf(topic + "-value"))
                .header("Content-Type", MEDIA_TYPE)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build())
        .thenApply(
            reply -> {
              if (reply.status() == 200 && reply.body().path("id").isInt()) {
                return reply.body().path("id").asInt();
              }
              if (reply.status() >= 500 || Set.of(404, 408, 429).contains(reply.status())) {
                throw unexpected(reply);
              }
              throw new IllegalArgumentException(
                  "the schema registry did not take the schema of "
                      + topic
                      + " ("
                      + describe(reply)
                      + ")");
            });
  }

  private static CompletionException unexpected(JsonClient.Reply reply) {
    return new CompletionException(new IOException(describe(reply)));
  }

  private static String describe(JsonClient.Reply reply) {
    String message = reply.body().path("message").asText("");
    return "status " + reply.status() + (message.isEmpty() ? "" : ", " + message);
  }

  private static String versionsOf(String subject) {
    return "/subjects/" + segment(subject) + "/versions";
  }

  private static String segment(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path)).header("Accept", MEDIA_TYPE);
    userInfo.ifPresent(
        info ->
            request.header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(info.getBytes(UTF_8))));
    return request;
  }
}
