package io.myostream.console;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.myostream.platform.http.Problems;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Describes the whole API at {@code /q/openapi} when the services run apart, behind one proxy. No
 * service knows another's routes, so their documents are fetched and merged.
 */
@Singleton
final class MergedOpenApi {
  private static final Logger LOG = Logger.getLogger(MergedOpenApi.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ObjectMapper YAML = new YAMLMapper();
  private static final String SCHEMAS = "/components/schemas";
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** The route needs no token, so callers must not set the pace of requests to the others. */
  private static final Duration REFRESH_INTERVAL = Duration.ofSeconds(10);

  /** The query parameter that asks the console for its own routes only. */
  private static final String OWN = "own";

  private final List<URI> servers;
  private @Nullable HttpClient client;
  private @Nullable CompletableFuture<ObjectNode> document;
  private long fetchedAtNanos;

  MergedOpenApi(OpenApiSettings settings) {
    servers = settings.servers().orElse(List.of());
  }

  void install(@Observes Router router) {
    if (!servers.isEmpty()) {
      // After the access filter, and before Quarkus's own document.
      router.getWithRegex("/q/openapi(\\.(json|ya?ml))?").order(-1).handler(this::answer);
    }
  }

  private void answer(RoutingContext request) {
    if (request.queryParams().contains(OWN)) {
      request.next();
      return;
    }
    boolean json =
        request.normalizedPath().endsWith(".json")
            || "json".equalsIgnoreCase(request.queryParams().get("format"))
            || requireNonNullElse(request.request().getHeader("Accept"), "")
                .contains("application/json");
    Future.fromCompletionStage(document(), request.vertx().getOrCreateContext())
        .map(merged -> write(json ? JSON : YAML, merged))
        .onSuccess(
            text ->
                request
                    .response()
                    .putHeader(
                        "Content-Type",
                        "application/" + (json ? "json" : "yaml") + ";charset=UTF-8")
                    .end(text))
        .onFailure(
            failure ->
                Problems.answer(request, 503, "a service did not describe its routes; try again"));
  }

  private synchronized CompletableFuture<ObjectNode> document() {
    if (document == null || System.nanoTime() - fetchedAtNanos > REFRESH_INTERVAL.toNanos()) {
      fetchedAtNanos = System.nanoTime();
      if (client == null) {
        client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
      }
      CompletableFuture<ObjectNode> merged = fetch(client, servers.get(0));
      for (URI server : servers.subList(1, servers.size())) {
        merged = merged.thenCombine(fetch(client, server), MergedOpenApi::merge);
      }
      document = merged;
    }
    return document;
  }

  private static CompletableFuture<ObjectNode> fetch(HttpClient client, URI server) {
    return client
        .sendAsync(
            HttpRequest.newBuilder(server.resolve("/q/openapi?format=json&" + OWN))
                .timeout(TIMEOUT)
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .thenApply(MergedOpenApi::read)
        .whenComplete(
            (fetched, failure) -> {
              if (failure != null) {
                LOG.warnf("Cannot get the OpenAPI document of %s: %s", server, failure);
              }
            });
  }

  /** Adds the second document's paths and schemas to the first, and renames schemas that clash. */
  static ObjectNode merge(ObjectNode whole, ObjectNode part) {
    ObjectNode known = whole.withObject(SCHEMAS);
    ObjectNode added = part.withObject(SCHEMAS);
    // Renaming a schema changes those that refer to it, which may then clash in turn.
    for (String name; (name = firstClash(known, added)) != null; ) {
      String free = name;
      for (int i = 2; known.has(free) || added.has(free); i++) {
        free = name + i;
      }
      added.set(free, added.remove(name));
      redirect(part, "#" + SCHEMAS + "/" + name, "#" + SCHEMAS + "/" + free);
    }
    known.setAll(added);
    whole.withObject("/paths").setAll(part.withObject("/paths"));
    // Each service would name its own port, which the proxy hides.
    whole.remove("servers");
    return whole;
  }

  private static @Nullable String firstClash(ObjectNode known, ObjectNode added) {
    return added
        .propertyStream()
        .filter(
            schema ->
                known.has(schema.getKey()) && !known.get(schema.getKey()).equals(schema.getValue()))
        .map(schema -> schema.getKey())
        .findFirst()
        .orElse(null);
  }

  private static void redirect(JsonNode node, String from, String to) {
    if (node instanceof ObjectNode object && from.equals(object.path("$ref").asText())) {
      object.put("$ref", to);
    }
    node.forEach(child -> redirect(child, from, to));
  }

  private static ObjectNode read(HttpResponse<String> reply) {
    if (reply.statusCode() != 200) {
      throw new IllegalStateException("it answered " + reply.statusCode());
    }
    try {
      return JSON.readValue(reply.body(), ObjectNode.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String write(ObjectMapper format, JsonNode document) {
    try {
      return format.writeValueAsString(document);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
