package io.myostream.platform.access;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.myostream.platform.http.JsonClient;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The tokens that a service accepts: those of its token file, and those of its OIDC issuer. */
@Singleton
final class Tokens {
  private static final Logger LOG = Logger.getLogger(Tokens.class);
  private static final Duration RELOAD_INTERVAL = Duration.ofSeconds(1);
  private static final Duration ISSUER_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration MIN_KEY_INTERVAL = Duration.ofSeconds(1);

  /** A key that the issuer withdraws stops counting within this time. */
  private static final Duration MAX_KEY_INTERVAL = Duration.ofMinutes(1);

  private static final Caller ANYONE =
      new Caller(new Grant("anyone", Role.OPERATOR, List.of()), () -> true);

  private final @Nullable Path path;
  private final @Nullable OidcVerifier oidc;
  private final BackgroundTasks tasks;

  /** Empty while the file cannot be read. */
  private volatile Optional<TokenFile> file = Optional.of(TokenFile.EMPTY);

  @SuppressWarnings("FutureReturnValueIgnored") // A refresh logs its own failure.
  Tokens(AccessSettings settings, Supervisor supervisor) {
    path = settings.tokensFile().map(Path::of).orElse(null);
    if (path != null) {
      file = Optional.of(read(path));
    }
    tasks = supervisor.tasks("tokens");
    if (settings.oidcIssuer().isPresent()) {
      IssuerKeys keys =
          new IssuerKeys(
              JsonClient.withTimeout(ISSUER_TIMEOUT),
              settings.oidcIssuer().get(),
              MIN_KEY_INTERVAL);
      oidc =
          new OidcVerifier(
              settings,
              keys,
              check -> Infrastructure.getDefaultWorkerPool().execute(check),
              InstantSource.system());
      tasks.once(keys::refresh);
      tasks.every(MAX_KEY_INTERVAL, keys::refresh);
    } else {
      oidc = null;
    }
    if (path != null) {
      tasks.every(RELOAD_INTERVAL, this::reload);
    }
  }

  private static TokenFile read(Path path) {
    try {
      return TokenFile.read(path);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the token file " + path + " cannot be read; make one with 'myostream tokens create'");
    }
  }

  /** A file that breaks lets nobody in, since the edit may have been meant to revoke someone. */
  synchronized void reload() {
    try {
      file = Optional.of(read(requireNonNull(path)));
    } catch (IllegalArgumentException e) {
      if (file.isPresent()) {
        LOG.errorf("The file's tokens are refused until this is mended: %s", e.getMessage());
      }
      file = Optional.empty();
    }
  }

  boolean areRequired() {
    return path != null || oidc != null;
  }

  /**
   * The holder of a token, which is empty if the request has none. The result fails with {@link
   * TokenRefused}, and is complete at once for all but an OIDC token that has not been seen.
   */
  CompletableFuture<Caller> check(String token) {
    if (!areRequired()) {
      return completedFuture(ANYONE);
    }
    if (token.isEmpty()) {
      return failedFuture(TokenRefused.because("this needs a token, sent as a bearer token"));
    }
    Optional<Grant> grant = inFile(token);
    if (grant.isPresent()) {
      return completedFuture(new Caller(grant.get(), () -> inFile(token).equals(grant)));
    }
    if (oidc != null && token.contains(".")) {
      return oidc.verify(token);
    }
    return failedFuture(
        TokenRefused.because(
            file.isPresent()
                ? "the token is unknown or revoked"
                : "the service cannot read its token file, so it accepts none of its tokens"));
  }

  private Optional<Grant> inFile(String token) {
    return file.flatMap(tokens -> tokens.grantOf(token));
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
