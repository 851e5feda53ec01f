package io.myostream.platform.access;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.http.Problems;
import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.platform.metrics.Meters;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Allowance;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.Context;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Runs before every route. What is not listed as open needs a token with the right role. */
@Singleton
final class AccessFilter {
  private static final Logger LOG = Logger.getLogger(AccessFilter.class);
  private static final String NAME = "token-checks";

  /** Longer than any fetch of the issuer's keys, so only a fault reaches it. */
  private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(15);

  /** Before Quarkus's own handlers, so that no body is read for a stranger. */
  private static final int PRIORITY = 1000;

  private static final long MAX_BODY_BYTES = 8 << 20;
  private static final long MAX_FILE_BYTES = 32 << 20;
  private static final Set<String> UPLOADS =
      Set.of("/api/v1/models", "/api/v1/recordings/files", "/api/v1/recordings/datasets");
  private static final int MAX_ALLOWANCES = 100_000;
  private static final String BEARER = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|::1|\\[::1])(:\\d+)?");

  /** Probes, counts without names, and the console's own files. */
  private static final Pattern OPEN =
      Pattern.compile(
          "/|/index\\.html|/favicon\\.ico|/(console|webjars)/.*|/q/(health(/\\w+)?|metrics|openapi(\\.\\w+)?)/?");

  private static final Pattern FRAMES = Pattern.compile("/api/v1/frames(/batch|/socket)?/?");

  /** The routes of a profile and of a pause check for themselves whose device it is. */
  private static final Pattern PROFILE = Pattern.compile("/api/v1/profiles/[^/]+/?");

  private static final Pattern PAUSE = Pattern.compile("/api/v1/controls/[^/]+/(pause|resume)/?");

  private final Tokens tokens;
  private final AccessSettings settings;
  private final MeterRegistry metrics;
  private final Supervisor supervisor;
  private final ThrottledLog refusals = new ThrottledLog(AccessFilter.class, Logger.Level.WARN);
  private final Map<String, Allowance> allowances = new HashMap<>();

  AccessFilter(
      Tokens tokens, AccessSettings settings, MeterRegistry metrics, Supervisor supervisor) {
    this.supervisor = supervisor;
    this.tokens = tokens;
    this.settings = settings;
    this.metrics = metrics;
    Meters.fromZero(
        metrics, "myostream.access.refused", "status", Stream.of(401, 403, 413, 429, 503));
  }

  /** The router comes before anything that waits for Kafka, and before the port is opened. */
  void refuseToBeExposed(
      @Observes @Priority(1) Router router,
      @ConfigProperty(name = "quarkus.http.host") String host) {
    if (!tokens.areRequired() && !LOOPBACK.matcher(host).matches()) {
      if (!settings.insecure()) {
        throw new IllegalArgumentException(
            "with no tokens, anyone who can reach "
                + host
                + " could move a robot; set myostream.access.tokens-file, or say"
                + " myostream.access.insecure=true");
      }
      LOG.warnf("Listening on %s with no access control", host);
    }
  }

  /** Lowers Quarkus's own limit, which also holds for a body that states no length. */
  void limitBodies(@Observes Router router) {
    router
        .route()
        .order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT + 1)
        .handler(
            context ->
                context
                    .put(
                        VertxHttpRecorder.MAX_REQUEST_SIZE_KEY, bodyLimit(context.normalizedPath()))
                    .next());
  }

  private static long bodyLimit(String path) {
    return UPLOADS.contains(path) ? MAX_FILE_BYTES : MAX_BODY_BYTES;
  }

  void install(@Observes Filters filters) {
    filters.register(this::check, PRIORITY);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback answers the request.
  void check(RoutingContext context) {
    HttpServerRequest request = context.request();
    if (!tokens.areRequired() && isForeign(request)) {
      refuse(
          context,
          403,
          "with no tokens set, only this machine's own programs and the console may call; the Host"
              + " or Origin is foreign");
      return;
    }
    if (OPEN.matcher(context.normalizedPath()).matches()) {
      context.next();
      return;
    }
    CompletableFuture<Caller> holder = tokens.check(tokenOf(request));
    if (holder.isDone()) {
      decide(context, holder);
      return;
    }
    request.pause();
    Context eventLoop = context.vertx().getOrCreateContext();
    Runnable resume =
        () -> {
          decide(context, holder);
          if (context.response().ended()) {
            request.resume();
          }
        };
    holder
        .orTimeout(CHECK_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete(
            (caller, failure) -> eventLoop.runOnContext(now -> supervisor.guard(NAME, resume)));
  }

  /** Answers or passes on a request whose token has been checked. */
  private void decide(RoutingContext context, CompletableFuture<Caller> holder) {
    Caller caller;
    try {
      caller = holder.join();
    } catch (CompletionException e) {
      if (Failures.unwrap(e) instanceof TokenRefused refused) {
        refuseToken(context, refused);
      } else {
        supervisor.failed(NAME, Failures.unwrap(e));
        Problems.answer(context, 500, "the token could not be checked; the log has the cause");
      }
      return;
    }
    authorize(context, caller);
  }

  private void refuseToken(RoutingContext context, TokenRefused refused) {
    String why = Failures.describe(refused);
    refusals.log(
        why,
        "Refused a request from " + context.request().remoteAddress() + ": " + refused.forLog());
    if (refused.status() == 401) {
      context.response().putHeader("WWW-Authenticate", "Bearer");
    }
    refuse(context, refused.status(), why);
  }

  /** A web page can make a browser call loopback, but cannot hide where the page came from. */
  private boolean isForeign(HttpServerRequest request) {
    String host =
        request.authority() == null
            ? ""
            : request.authority().host()
                + (request.authority().port() < 0 ? "" : ":" + request.authority().port());
    String origin = request.getHeader("Origin");
    return (!settings.insecure() && !LOOPBACK.matcher(host).matches())
        || (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host));
  }

  private static String tokenOf(HttpServerRequest request) {
    String header = requireNonNullElse(request.getHeader("Authorization"), "");
    if (header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return header.substring(BEARER.length()).strip();
    }
    // A browser's WebSocket can set no other header, and a URL would end up in logs.
    return Arrays.stream(
            requireNonNullElse(request.getHeader("Sec-WebSocket-Protocol"), "").split(",", -1))
        .map(String::strip)
        .filter(protocol -> protocol.startsWith(Sockets.TOKEN_PREFIX))
        .map(protocol -> protocol.substring(Sockets.TOKEN_PREFIX.length()))
        .findFirst()
        .orElse("");
  }

  private void authorize(RoutingContext context, Caller caller) {
    Grant grant = caller.grant();
    String path = context.normalizedPath();
    Role needed = neededFor(context.request().method(), path);
    long limit = bodyLimit(path);
    String length = requireNonNullElse(context.request().getHeader("Content-Length"), "0");
    if (grant.role() != Role.OPERATOR
        && grant.role() != needed
        && !(grant.role() == Role.ROBOT && needed == Role.VIEWER)) {
      refuse(
          context,
          403,
          "this needs the role " + needed + ", but the token has the role " + grant.role());
    } else if (!isWithinRate(grant)) {
      refuse(
          context,
          429,
          "one token may make "
              + settings.requestsPerSecond()
              + " requests a second; send frames in batches or over the WebSocket");
    } else if (!length.matches("\\d{1,18}") || Long.parseLong(length) > limit) {
      refuse(context, 413, "the body may have up to " + (limit >> 20) + " MiB");
    } else {
      caller.admit(context);
    }
  }

  private static Role neededFor(HttpMethod method, String path) {
    if (FRAMES.matcher(path).matches()
        || (method.equals(HttpMethod.PATCH) && PROFILE.matcher(path).matches())) {
      return Role.GATEWAY;
    }
    if (method.equals(HttpMethod.GET)) {
      return Role.VIEWER;
    }
    return PAUSE.matcher(path).matches() ? Role.ROBOT : Role.OPERATOR;
  }

  private synchronized boolean isWithinRate(Grant grant) {
    if (allowances.size() > MAX_ALLOWANCES) {
      allowances.clear();
    }
    return allowances
        .computeIfAbsent(
            grant.name(),
            name -> new Allowance(settings.requestsPerSecond(), 2.0 * settings.requestsPerSecond()))
        .take(System.currentTimeMillis());
  }

  private void refuse(RoutingContext context, int status, String detail) {
    metrics.counter("myostream.access.refused", "status", String.valueOf(status)).increment();
    Problems.answer(context, status, detail);
  }
}
