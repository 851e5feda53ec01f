package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.standalone.EmbeddedBroker;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ingest-service with the tokens of a real Keycloak, whose clients are set up well and badly. */
@Tag("thorough")
class KeycloakIT {
  private static final String SECRET = "only-for-this-test";
  private static final String DEVICES_CLAIM = "https://myostream.invalid/devices";
  private static final Map<String, Object> AUDIENCE =
      mapper("oidc-audience-mapper", Map.of("included.custom.audience", "myostream"));

  private static final Map<String, List<Map<String, Object>>> CLIENTS =
      new TreeMap<>(
          Map.of(
              "lists", List.of(AUDIENCE, roles(true), devices("JSON", "[\"arm\"]")),
              "strings", List.of(AUDIENCE, roles(false), devices("String", "arm")),
              "no-audience", List.of(roles(true), devices("JSON", "[\"arm\"]")),
              "no-roles", List.of(AUDIENCE, devices("JSON", "[\"arm\"]")),
              "no-devices", List.of(AUDIENCE, roles(true))));

  private static String issuer;
  private static Program keycloak;
  private static Broker kafka;
  private static Service ingest;

  private static Map<String, Object> mapper(String kind, Map<String, String> settings) {
    Map<String, String> config = new HashMap<>(settings);
    config.put("access.token.claim", "true");
    return Map.of(
        "name", kind, "protocol", "openid-connect", "protocolMapper", kind, "config", config);
  }

  private static Map<String, Object> roles(boolean asList) {
    return mapper(
        "oidc-usermodel-realm-role-mapper",
        Map.of("claim.name", "roles", "jsonType.label", "String", "multivalued", "" + asList));
  }

  /** To Keycloak, a dot that is not escaped starts a nested claim. */
  private static Map<String, Object> devices(String type, String value) {
    return mapper(
        "oidc-hardcoded-claim-mapper",
        Map.of(
            "claim.name",
            DEVICES_CLAIM.replace(".", "\\."),
            "jsonType.label",
            type,
            "claim.value",
            value));
  }

  private static Map<String, Object> realm() {
    return Map.of(
        "realm",
        "emg",
        "enabled",
        true,
        "accessTokenLifespan",
        3600,
        "roles",
        Map.of("realm", List.of(Map.of("name", "gateway"))),
        "clients",
        CLIENTS.entrySet().stream()
            .map(
                client ->
                    Map.of(
                        "clientId",
                        client.getKey(),
                        "secret",
                        SECRET,
                        "serviceAccountsEnabled",
                        true,
                        "protocolMappers",
                        client.getValue()))
            .toList(),
        "users",
        CLIENTS.keySet().stream()
            .map(
                client ->
                    Map.of(
                        "username",
                        "service-account-" + client,
                        "enabled",
                        true,
                        "serviceAccountClientId",
                        client,
                        "realmRoles",
                        List.of("gateway")))
            .toList());
  }

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    Path home = Installed.maven("org.keycloak:keycloak-quarkus-dist:26.7.3:tar.gz");
    Program.JSON.writeValue(
        Files.createDirectories(home.resolve("data/import")).resolve("emg-realm.json").toFile(),
        realm());
    int port = EmbeddedBroker.freePort();
    issuer = "http://127.0.0.1:" + port + "/realms/emg";
    keycloak =
        new Program(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS_APPEND",
                "-XX:TieredStopAtLevel=1"),
            List.of(
                "sh",
                home.resolve("bin/kc.sh").toString(),
                "start-dev",
                "--http-host=127.0.0.1",
                "--http-port=" + port,
                "--cache=local",
                "--db=dev-mem",
                "--import-realm"));
    kafka = Broker.start(folder);
    // The service starts before its issuer does.
    ingest =
        Service.start(
            "ingest",
            Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                kafka.address(),
                "MYOSTREAM_INGEST_PATIENCE",
                "30s",
                "MYOSTREAM_ACCESS_OIDC_ISSUER",
                issuer,
                "MYOSTREAM_ACCESS_OIDC_DEVICES_CLAIM",
                DEVICES_CLAIM));
    keycloak.awaitThat(() -> keycloak.out().contains("Listening on"));
    keycloak.awaitThat(
        () -> new Http(issuer).get("/.well-known/openid-configuration").status() == 200);
    ingest.ready();
  }

  @AfterAll
  static void stop() throws Exception {
    if (keycloak != null) {
      keycloak.process().descendants().forEach(ProcessHandle::destroyForcibly);
      keycloak.kill();
    }
    if (ingest != null) {
      ingest.close();
    }
    if (kafka != null) {
      kafka.close();
    }
  }

  private static String token(String client) {
    Http.Answer answer =
        new Http(issuer)
            .send(
                HttpRequest.newBuilder(URI.create(issuer + "/protocol/openid-connect/token"))
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(
                        HttpRequest.BodyPublishers.ofString(
                            "grant_type=client_credentials&client_secret="
                                + SECRET
                                + "&client_id="
                                + client)));
    assertThat(answer.status()).as(answer::body).isEqualTo(200);
    return answer.json().path("access_token").asText();
  }

  private static Http.Answer send(String token, String device) {
    return ingest
        .http()
        .as(token)
        .send(
            "POST",
            "frames",
            Armband.frame(device, "s", 0, new SimulatedArm(1, 1, 8, 1000).next(20), 1000, 0));
  }

  /** The first answer for which the service had the issuer's keys. */
  private static Http.Answer checked(String token, String device) {
    ingest.program().awaitThat(() -> send(token, device).status() != 503);
    return send(token, device);
  }

  @ParameterizedTest
  @CsvSource({"lists", "strings"})
  void aGatewaySendsOnlyItsOwnDevice(String client) {
    assertThat(checked(token(client), "arm"))
        .satisfies(answer -> assertThat(answer.status()).as(answer::body).isEqualTo(200));
    assertThat(checked(token(client), "leg").status()).isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "no-audience, must name the audience",
    "no-roles,    that lists its roles",
    "no-devices,  must list its devices"
  })
  void aMissingMapperIsNamedToTheHolderAndInTheLog(String client, String cause) {
    String token = token(client);
    Http.Answer answer = checked(token, "arm");

    assertThat(answer.status()).isEqualTo(401);
    assertThat(answer.body()).contains(cause);
    assertThat(ingest.program().out()).contains(cause).doesNotContain(token.split("\\."));
  }

  @Test
  void aFrozenIssuerStopsOnlyWhatNeedsItAndThenHeals() {
    assertThat(checked(token("lists"), "arm").status()).isEqualTo(200);
    String unseen = token("lists");

    Signals.whileFrozen(
        keycloak,
        () -> {
          assertThat(send(unseen, "arm").status()).as("with the keys known").isEqualTo(200);
          ingest = ingest.crash().ready();
          assertThat(send(unseen, "arm").body()).contains("503", "issuer did not give its keys");
          assertThat(ingest.program().out()).contains("no answer within");
        });
    assertThat(checked(unseen, "arm").status()).isEqualTo(200);
  }
}
