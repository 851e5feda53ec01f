package io.myostream.platform.access;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.platform.http.JsonClient;
import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.security.Key;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.lang.JoseException;

/**
 * The keys that an OpenID Connect issuer signs with. The last ones that it gave stay in use while
 * it is away. Safe for threads, and none of them ever waits here.
 */
final class IssuerKeys {
  private final ThrottledLog log = new ThrottledLog(IssuerKeys.class, Logger.Level.WARN);
  private final JsonClient client;
  private final String configurationUrl;
  private final long intervalNanos;
  private volatile List<JsonWebKey> keys = List.of();
  private CompletableFuture<List<JsonWebKey>> latest = completedFuture(List.of());
  private long nextAtNanos = System.nanoTime();

  /** It asks at most once in {@code interval}, so forged tokens cannot flood the issuer. */
  IssuerKeys(JsonClient client, String issuer, Duration interval) {
    this.client = client;
    configurationUrl = issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration";
    intervalNanos = interval.toNanos();
  }

  /** The keys as last fetched; none at first. */
  List<JsonWebKey> known() {
    return keys;
  }

  /** Whether the issuer still listed this key when it last answered. */
  boolean isKnown(Key key) {
    return keys.stream().anyMatch(known -> key.equals(known.getKey()));
  }

  /** Fetches the keys, or joins the fetch that is under way. It fails with {@link TokenRefused}. */
  synchronized CompletableFuture<List<JsonWebKey>> refresh() {
    if (latest.isDone()) {
      long now = System.nanoTime();
      long delay = Math.max(0, nextAtNanos - now);
      nextAtNanos = now + delay + intervalNanos;
      latest =
          new CompletableFuture<String>()
              .completeOnTimeout(configurationUrl, delay, TimeUnit.NANOSECONDS)
              .thenCompose(this::get)
              .thenCompose(configuration -> get(keysUrl(configuration)))
              .thenApply(this::keep)
              .exceptionally(
                  failure -> {
                    String why = Failures.describe(failure);
                    log.log(why, "The OIDC issuer did not give its keys: " + why);
                    throw TokenRefused.issuerAway(why);
                  });
    }
    return latest;
  }

  private CompletableFuture<JsonNode> get(String url) {
    return client
        .send(HttpRequest.newBuilder(URI.create(url)).build())
        .thenApply(
            reply -> {
              if (reply.status() != 200) {
                throw unusable("status " + reply.status() + " from " + url);
              }
              return reply.body();
            });
  }

  private String keysUrl(JsonNode configuration) {
    String url = configuration.path("jwks_uri").asText("");
    if (url.isEmpty()) {
      throw unusable(configurationUrl + " names no jwks_uri");
    }
    return url;
  }

  private List<JsonWebKey> keep(JsonNode set) {
    try {
      keys = List.copyOf(new JsonWebKeySet(set.toString()).getJsonWebKeys());
      return keys;
    } catch (JoseException e) {
      throw unusable("its jwks_uri holds no key set");
    }
  }

  private static CompletionException unusable(String why) {
    return new CompletionException(new IOException(why));
  }
}
