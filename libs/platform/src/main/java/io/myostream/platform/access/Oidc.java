package io.myostream.platform.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.HttpsJwks;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumer;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.keys.resolvers.HttpsJwksVerificationKeyResolver;
import org.jspecify.annotations.Nullable;

/** Checks access tokens against the published keys of an OpenID Connect issuer. */
final class Oidc {
  private static final int CLOCK_SKEW_SECONDS = 30;
  private static final int MAX_CACHED = 10_000;
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Verified(Grant grant, Instant until) {}

  private final String issuer;
  private final AccessSettings settings;
  private final Map<String, Verified> verified = new ConcurrentHashMap<>();
  private @Nullable JwtConsumer verifier;

  Oidc(String issuer, AccessSettings settings) {
    this.issuer = issuer;
    this.settings = settings;
  }

  /** What a token grants, if it has been verified and has not expired. It never waits. */
  Optional<Grant> known(String token) {
    return Optional.ofNullable(verified.get(TokenFile.hash(token)))
        .filter(one -> Instant.now().isBefore(one.until()))
        .map(Verified::grant);
  }

  /** What a token grants. It may ask the issuer for its keys. */
  Optional<Grant> verify(String token) throws IOException, InterruptedException {
    try {
      JsonNode claims = JSON.readTree(verifier().processToClaims(token).toJson());
      Optional<Role> role =
          claims
              .at("/" + settings.oidcRolesClaim().replace('.', '/'))
              .valueStream()
              .map(name -> Role.named(name.asText()))
              .flatMap(Optional::stream)
              .max(Comparator.naturalOrder());
      if (role.isEmpty()) {
        return Optional.empty();
      }
      Grant grant =
          new Grant(
              "oidc:" + claims.path("sub").asText(),
              role.get(),
              role.get() == Role.GATEWAY
                  ? claims.path("devices").valueStream().map(JsonNode::asText).toList()
                  : List.of());
      if (verified.size() >= MAX_CACHED) {
        verified.values().removeIf(one -> Instant.now().isAfter(one.until()));
      }
      verified.put(
          TokenFile.hash(token),
          new Verified(
              grant, Instant.ofEpochSecond(claims.path("exp").asLong() + CLOCK_SKEW_SECONDS)));
      return Optional.of(grant);
    } catch (InvalidJwtException | IllegalArgumentException e) {
      // Its message quotes the token, so it goes nowhere.
      return Optional.empty();
    }
  }

  private synchronized JwtConsumer verifier() throws IOException, InterruptedException {
    if (verifier == null) {
      HttpResponse<String> answer =
          HttpClient.newHttpClient()
              .send(
                  HttpRequest.newBuilder(
                          URI.create(
                              issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration"))
                      .timeout(TIMEOUT)
                      .build(),
                  HttpResponse.BodyHandlers.ofString());
      String keys = JSON.readTree(answer.body()).path("jwks_uri").asText();
      if (keys.isEmpty()) {
        throw new IOException("the issuer's configuration names no jwks_uri");
      }
      verifier =
          new JwtConsumerBuilder()
              .setVerificationKeyResolver(new HttpsJwksVerificationKeyResolver(new HttpsJwks(keys)))
              .setJwsAlgorithmConstraints(
                  AlgorithmConstraints.ConstraintType.PERMIT,
                  "RS256",
                  "RS384",
                  "RS512",
                  "PS256",
                  "ES256",
                  "ES384")
              .setExpectedIssuer(issuer)
              .setExpectedAudience(settings.oidcAudience())
              .setRequireExpirationTime()
              .setRequireSubject()
              .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
              .build();
    }
    return verifier;
  }
}
