package io.myostream.platform.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.log.CapturedLog;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filter before a route that answers 200, on a loopback port of this JVM. */
class AccessFilterTest {
  private static final Vertx VERTX = Vertx.vertx();

  /** Each role's token is its name after {@code myo_}. */
  private static final TokenFile TOKENS =
      TokenFile.EMPTY
          .with("myo_gateway", new Grant("g", Role.GATEWAY, List.of("arm")))
          .with("myo_robot", new Grant("r", Role.ROBOT, List.of("arm")))
          .with("myo_viewer", new Grant("v", Role.VIEWER, List.of()))
          .with("myo_operator", new Grant("o", Role.OPERATOR, List.of()));

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final Supervisor supervisor = new Supervisor(metrics, reason -> {});
  private final CapturedLog log = new CapturedLog(AccessFilter.class);
  @TempDir private Path folder;
  private Tokens tokens;
  private AccessFilter filter;
  private int port;

  @AfterEach
  void stop() {
    tokens.close();
    supervisor.close();
    log.close();
  }

  @AfterAll
  static void stopServers() {
    VERTX.close();
  }

  private void serve(AccessSettings settings) {
    tokens = new Tokens(settings, supervisor);
    filter = new AccessFilter(tokens, settings, metrics, supervisor);
    Router router = Router.router(VERTX);
    router.route().handler(filter::check).handler(request -> request.end("let in"));
    port =
        VERTX
            .createHttpServer()
            .requestHandler(router)
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join()
            .actualPort();
  }

  private Path serveWithTokens(int requestsPerSecond) throws IOException {
    Path file = folder.resolve("tokens.json");
    TOKENS.write(file);
    serve(TestAccess.local(Optional.of(file.toString()), requestsPerSecond));
    return file;
  }

  /** The whole answer, from its status on. */
  private String call(String request, String... headers) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(60_000);
      String text = request + " HTTP/1.1\r\n" + String.join("\r\n", headers);
      socket.getOutputStream().write((text + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8).substring(9);
    }
  }

  private String callAs(String token, String request) throws IOException {
    return call(request, "Host: localhost", "Authorization: Bearer " + token);
  }

  @ParameterizedTest
  @CsvSource({
    "GET /api/v1/devices,                 401, 403, 200, 200, 200",
    "GET /api/v1/outputs,                 401, 403, 200, 200, 200",
    "POST /api/v1/jobs,                   401, 403, 403, 403, 200",
    "POST /api/v1/frames/batch,           401, 200, 403, 403, 200",
    "GET /api/v1/frames/socket,           401, 200, 403, 403, 200",
    "PATCH /api/v1/profiles/arm,          401, 200, 403, 403, 200",
    "PUT /api/v1/profiles/arm,            401, 403, 403, 403, 200",
    "POST /api/v1/controls/arm/pause,     401, 403, 403, 200, 200",
    "POST /api/v1/controls/arm/reset-fit, 401, 403, 403, 403, 200",
    "GET /q/health/live,                  200, 200, 200, 200, 200",
    "GET /q/health/../../api/v1/models,   401, 403, 200, 200, 200"
  })
  void eachRoleReachesOnlyItsRoutes(
      String request, String stranger, String gateway, String viewer, String robot, String operator)
      throws IOException {
    serveWithTokens(5000);

    assertThat(callAs("myo_wrong", request)).startsWith(stranger);
    assertThat(callAs("myo_gateway", request)).startsWith(gateway);
    assertThat(callAs("myo_viewer", request)).startsWith(viewer);
    assertThat(callAs("myo_robot", request)).startsWith(robot);
    assertThat(callAs("myo_operator", request)).startsWith(operator);
  }

  @Test
  void aBrowsersSocketOffersItsTokenAsAProtocol() throws IOException {
    serveWithTokens(5000);

    assertThat(
            call(
                "GET /api/v1/live",
                "Host: x",
                "Sec-WebSocket-Protocol: myostream, bearer.myo_viewer"))
        .startsWith("200");
  }

  @Test
  void aRefusedTokenIsExplainedLoggedAndCountedButNeverQuoted() throws IOException {
    serveWithTokens(5000);

    assertThat(callAs("myo_wrong", "GET /api/v1/devices"))
        .contains("WWW-Authenticate: Bearer", "application/problem+json", "unknown or revoked");
    assertThat(log.lines())
        .singleElement()
        .asString()
        .contains("unknown or revoked")
        .doesNotContain("myo_");
    assertThat(metrics.counter("myostream.access.refused", "status", "401").count()).isOne();
  }

  @Test
  void aRevokedTokenEndsItsStreams() throws IOException {
    Path file = serveWithTokens(5000);
    Caller viewer = tokens.check("myo_viewer").join();
    TOKENS.without("v").write(file);
    tokens.reload();

    assertThat(viewer.stillValid().getAsBoolean()).isFalse();
    assertThat(callAs("myo_viewer", "GET /api/v1/devices")).startsWith("401");
  }

  @Test
  void aBrokenTokenFileLetsNobodyInUntilItIsMended() throws IOException {
    Path file = serveWithTokens(5000);
    Files.writeString(file, "{");
    tokens.reload();
    assertThat(callAs("myo_operator", "GET /api/v1/devices"))
        .startsWith("401")
        .contains("cannot read its token file");

    TOKENS.write(file);
    tokens.reload();
    assertThat(callAs("myo_operator", "GET /api/v1/devices")).startsWith("200");
  }

  @Test
  void aTokenOverItsRateGetsA429() throws IOException {
    serveWithTokens(0);

    assertThat(callAs("myo_viewer", "GET /api/v1/devices")).startsWith("429");
  }

  @Test
  void withoutTokensOnlyThisMachineIsServed() throws IOException {
    serve(TestAccess.local(Optional.empty(), 5000));

    assertThat(call("GET /api/v1/devices", "Host: localhost:1")).startsWith("200");
    assertThat(call("GET /api/v1/devices", "Host: rebound.example")).startsWith("403");
    assertThat(call("GET /api/v1/devices", "Host: localhost:1", "Origin: http://localhost:2"))
        .startsWith("403");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> filter.refuseToBeExposed(Router.router(VERTX), "myostream.invalid"));
  }
}
