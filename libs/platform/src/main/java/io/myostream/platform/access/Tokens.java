package io.myostream.platform.access;

import static java.util.Objects.requireNonNull;

import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The tokens that a service takes. */
@Singleton
final class Tokens {
  private static final Logger LOG = Logger.getLogger(Tokens.class);
  private static final Grant ANYONE = new Grant("anyone", Role.OPERATOR, List.of());

  private final @Nullable Path path;
  private final @Nullable Oidc oidc;
  private final BackgroundTasks tasks;
  private volatile TokenFile file = TokenFile.EMPTY;
  private boolean broken;

  Tokens(AccessSettings settings, Supervisor supervisor) {
    tasks = supervisor.tasks("tokens");
    path = settings.tokensFile().map(Path::of).orElse(null);
    oidc = settings.oidcIssuer().map(issuer -> new Oidc(issuer, settings)).orElse(null);
    if (path != null) {
      file = read(path);
      tasks.every(Duration.ofSeconds(1), this::reload);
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

  /** A file that breaks lets nobody in, since it may have been meant to revoke someone. */
  private void reload() {
    try {
      file = read(requireNonNull(path));
      broken = false;
    } catch (IllegalArgumentException e) {
      file = TokenFile.EMPTY;
      if (!broken) {
        LOG.errorf("Its tokens are refused until this is mended: %s", e.getMessage());
      }
      broken = true;
    }
  }

  boolean areRequired() {
    return path != null || oidc != null;
  }

  /** What a token grants, as far as that is known without waiting. */
  Optional<Grant> known(String token) {
    if (!areRequired()) {
      return Optional.of(ANYONE);
    }
    return file.grantOf(token).or(() -> oidc == null ? Optional.empty() : oidc.known(token));
  }

  /** Whether {@link #verify} could know more. */
  boolean mayVerify(String token) {
    return oidc != null && token.contains(".");
  }

  Optional<Grant> verify(String token) throws IOException, InterruptedException {
    return requireNonNull(oidc).verify(token);
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
