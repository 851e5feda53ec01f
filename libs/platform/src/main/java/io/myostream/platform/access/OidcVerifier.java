package io.myostream.platform.access;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.schemas.access.TokenFile;
import java.security.Key;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.VerificationJwkSelector;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.NumericDate;
import org.jose4j.jwt.consumer.ErrorCodes;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.lang.JoseException;

/**
 * Checks the access tokens of an OpenID Connect issuer: first the signature, and then the claims.
 *
 * <p>The messages of jose4j's exceptions quote the token, so none of them is passed on or logged.
 */
final class OidcVerifier {
  private static final int CLOCK_SKEW_SECONDS = 30;
  private static final int MAX_CACHED = 10_000;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> ALGORITHMS =
      List.of("RS256", "RS384", "RS512", "PS256", "ES256", "ES384");

  private final String issuer;
  private final AccessSettings settings;
  private final IssuerKeys keys;
  private final Executor workers;
  private final InstantSource clock;
  private final Map<String, Caller> verified = new ConcurrentHashMap<>();

  /** Signatures are checked on the workers, which never wait for the issuer. */
  OidcVerifier(AccessSettings settings, IssuerKeys keys, Executor workers, InstantSource clock) {
    issuer = settings.oidcIssuer().orElseThrow();
    this.settings = settings;
    this.keys = keys;
    this.workers = workers;
    this.clock = clock;
  }

  /** The token's holder. The result fails with {@link TokenRefused} if there is none. */
  CompletableFuture<Caller> verify(String token) {
    Caller known = verified.get(TokenFile.hash(token));
    if (known != null && known.stillValid().getAsBoolean()) {
      return completedFuture(known);
    }
    return CompletableFuture.supplyAsync(() -> signer(token, keys.known()), workers)
        // The issuer may have a new key.
        .thenCompose(
            key ->
                key.isPresent()
                    ? completedFuture(key)
                    : keys.refresh().thenApplyAsync(fresh -> signer(token, fresh), workers))
        .thenApply(
            key -> {
              if (key.isEmpty()) {
                throw TokenRefused.because(
                    "the token is not signed with a key of this service's issuer", issuer);
              }
              return remember(token, claims(token), key.get());
            });
  }

  /** The candidate that the token is signed with. */
  private static Optional<Key> signer(String token, List<JsonWebKey> candidates) {
    try {
      JsonWebSignature signature = new JsonWebSignature();
      signature.setCompactSerialization(token);
      String algorithm = String.valueOf(signature.getAlgorithmHeaderValue());
      if (!ALGORITHMS.contains(algorithm)) {
        throw TokenRefused.because(
            "the token must be signed with one of " + String.join(", ", ALGORITHMS));
      }
      signature.setAlgorithmConstraints(
          new AlgorithmConstraints(AlgorithmConstraints.ConstraintType.PERMIT, algorithm));
      for (JsonWebKey key : new VerificationJwkSelector().selectList(signature, candidates)) {
        signature.setKey(key.getKey());
        if (signature.verifySignature()) {
          return Optional.of(key.getKey());
        }
      }
      return Optional.empty();
    } catch (JoseException | ClassCastException | IllegalArgumentException e) {
      throw TokenRefused.because(
          "the token is not a well-formed signed JWT", e.getClass().getName());
    }
  }

  /** Only for a token whose signature has been checked. */
  private JsonNode claims(String token) {
    try {
      return JSON.valueToTree(
          new JwtConsumerBuilder()
              .setSkipSignatureVerification()
              .setExpectedIssuer(issuer)
              .setExpectedAudience(settings.oidcAudience())
              .setRequireExpirationTime()
              .setRequireSubject()
              .setEvaluationTime(NumericDate.fromMilliseconds(clock.millis()))
              .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
              .build()
              .processToClaims(token)
              .getClaimsMap());
    } catch (InvalidJwtException e) {
      throw TokenRefused.because(
          explain(e),
          Optional.ofNullable(e.getJwtContext())
              .map(context -> context.getJwtClaims())
              .map(
                  claims ->
                      "subject "
                          + claims.getClaimValue("sub")
                          + ", issuer "
                          + claims.getClaimValue("iss")
                          + ", audience "
                          + claims.getClaimValue("aud"))
              .orElse("no claims"));
    }
  }

  private String explain(InvalidJwtException failure) {
    if (failure.hasErrorCode(ErrorCodes.ISSUER_INVALID)
        || failure.hasErrorCode(ErrorCodes.ISSUER_MISSING)) {
      return "the token's claim 'iss' must be exactly " + issuer;
    }
    if (failure.hasErrorCode(ErrorCodes.AUDIENCE_INVALID)
        || failure.hasErrorCode(ErrorCodes.AUDIENCE_MISSING)) {
      return "the token's claim 'aud' must name the audience '" + settings.oidcAudience() + "'";
    }
    if (failure.hasExpired()) {
      return "the token has expired";
    }
    if (failure.hasErrorCode(ErrorCodes.NOT_YET_VALID)) {
      return "the token is not valid yet; the issuer's clock may be ahead";
    }
    if (failure.hasErrorCode(ErrorCodes.EXPIRATION_MISSING)) {
      return "the token has no claim 'exp' that says when it expires";
    }
    return failure.hasErrorCode(ErrorCodes.SUBJECT_MISSING)
        ? "the token has no claim 'sub' that names its holder"
        : "the token's claims are malformed";
  }

  private Caller remember(String token, JsonNode claims, Key signer) {
    long expiresAtSecond = claims.path("exp").asLong();
    Caller caller =
        new Caller(
            OidcClaims.grant(claims, settings),
            () ->
                clock.instant().getEpochSecond() - CLOCK_SKEW_SECONDS < expiresAtSecond
                    && keys.isKnown(signer));
    if (verified.size() >= MAX_CACHED) {
      verified.clear();
    }
    verified.put(TokenFile.hash(token), caller);
    return caller;
  }
}
