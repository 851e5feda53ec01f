package io.myostream.platform.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.platform.http.FakeServer;
import io.myostream.platform.http.FakeServer.State;
import io.myostream.platform.supervision.Eventually;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jose4j.jwk.EcJwkGenerator;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.keys.EllipticCurves;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OidcVerifierTest {
  private static final String ISSUER = "https://issuer.invalid";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final FakeServer issuer =
      new FakeServer()
          .answer("/.well-known/openid-configuration", 200, Map.of("jwks_uri", ISSUER + "/keys"));
  private final IssuerKeys keys = new IssuerKeys(issuer, ISSUER, Duration.ZERO);
  private volatile Instant now = Instant.ofEpochSecond(1000);
  private OidcVerifier verifier = verifier("roles");
  private PublicJsonWebKey key;

  /** Its checks run on the caller's thread, which a wait for the issuer would therefore hang. */
  private OidcVerifier verifier(String rolesClaim) {
    return new OidcVerifier(TestAccess.oidc(ISSUER, rolesClaim), keys, Runnable::run, () -> now);
  }

  @BeforeEach
  void rotateKey() throws Exception {
    key = EcJwkGenerator.generateJwk(EllipticCurves.P256);
    issuer.answer(
        "/keys",
        200,
        Map.of("keys", List.of(key.toParams(JsonWebKey.OutputControlLevel.PUBLIC_ONLY))));
  }

  /** A viewer's token, with these claims changed. A null removes one. */
  private String token(String changes) throws Exception {
    ObjectNode claims =
        JSON.valueToTree(
            Map.of(
                "iss",
                ISSUER,
                "aud",
                "myostream",
                "sub",
                "ann",
                "exp",
                2000,
                "roles",
                List.of("viewer")));
    JSON.readTree("{" + changes.replace('\'', '"') + "}")
        .forEachEntry(
            (name, value) -> {
              claims.set(name, value);
              if (value.isNull()) {
                claims.remove(name);
              }
            });
    JsonWebSignature token = new JsonWebSignature();
    token.setPayload(claims.toString());
    token.setAlgorithmHeaderValue("ES256");
    token.setKey(key.getPrivateKey());
    return token.getCompactSerialization();
  }

  private Grant grant(String token) {
    return verifier.verify(token).join().grant();
  }

  private TokenRefused refusal(String token) {
    return (TokenRefused) catchThrowable(() -> grant(token)).getCause();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'aud': null                          | must name the audience 'myostream'
          'aud': 'account'                     | must name the audience 'myostream'
          'iss': 'https://other.invalid'       | must be exactly https://issuer.invalid
          'exp': 900                           | has expired
          'exp': null                          | no claim 'exp'
          'nbf': 1500                          | not valid yet
          'sub': null                          | no claim 'sub'
          'roles': null                        | no claim 'roles'
          'roles': ['admin']                   | none of the roles
          'roles': ['gateway']                 | list its devices in the claim 'devices'
          'roles': 'gateway', 'devices': [' '] | a device must be 1 to 128 characters
          """)
  void aRefusalNamesItsCauseAndNeverQuotesTheToken(String changes, String cause) throws Exception {
    String token = token(changes);
    TokenRefused refused = refusal(token);

    assertThat(refused).hasMessageContaining(cause).returns(401, TokenRefused::status);
    assertThat(refused.forLog()).contains(cause).doesNotContain(token.split("\\."));
  }

  @Test
  void aForgerLearnsNothingOfTheClaimsThatAreWanted() throws Exception {
    String genuine = token("");
    key = EcJwkGenerator.generateJwk(EllipticCurves.P256);
    String unsigned =
        Base64.getUrlEncoder().withoutPadding().encodeToString("{\"alg\":\"none\"}".getBytes())
            + genuine.substring(genuine.indexOf('.'), genuine.lastIndexOf('.') + 1);

    assertThat(refusal(token("'aud': 'other'")))
        .hasMessage("the token is not signed with a key of this service's issuer");
    assertThat(refusal(token("")).status()).isEqualTo(401);
    assertThat(refusal(unsigned)).hasMessageContaining("must be signed with one of");
    assertThat(List.of("a.b", "a.b.c", "e30.e30.", "..", "eyJhbGciOjF9.e30.AA", "W10.e30.AA"))
        .allMatch(garbage -> refusal(garbage).status() == 401);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'roles': ['robot', 'viewer'], 'devices': 'arm'   | ROBOT
          'roles': ['robot', 'viewer']                     | VIEWER
          'roles': ['robot', 'gateway'], 'devices': 'arm'  | GATEWAY
          'roles': ['robot', 'operator'], 'devices': 'arm' | OPERATOR
          """)
  void aRobotsRoleTakesNothingFromAnother(String claims, Role role) throws Exception {
    assertThat(grant(token(claims)).role()).isEqualTo(role);
  }

  @Test
  void aRoleOrADeviceMayBeOneString() throws Exception {
    assertThat(grant(token("'roles': 'gateway', 'devices': 'left arm'")))
        .isEqualTo(new Grant("oidc:ann", Role.GATEWAY, List.of("left arm")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          roles                           | 'roles': ['viewer', 'operator', 'other']
          realm_access.roles              | 'realm_access': {'roles': ['operator']}
          https://example.com/roles       | 'https://example.com/roles': ['operator']
          https://example.com/app.roles   | 'https://example.com/app': {'roles': 'operator'}
          resource_access.my.client.roles | 'resource_access': {'my.client': {'roles': ['operator']}}
          """)
  void theHighestRoleOfTheNamedClaimCounts(String claim, String changes) throws Exception {
    verifier = verifier(claim);

    assertThat(grant(token(changes)).role()).isEqualTo(Role.OPERATOR);
  }

  @Test
  void anOpenStreamEndsWithItsToken() throws Exception {
    String token = token("");
    Caller caller = verifier.verify(token).join();
    assertThat(caller.stillValid().getAsBoolean()).isTrue();

    now = Instant.ofEpochSecond(2031);
    assertThat(caller.stillValid().getAsBoolean()).isFalse();
    assertThat(refusal(token)).hasMessage("the token has expired");
  }

  @Test
  void anOutageIsA503AndHealsAlone() throws Exception {
    issuer.become(State.DEAD);
    assertThat(refusal(token("")).status()).isEqualTo(503);
    assertThat(refusal(token("")).forLog()).contains("Connection refused");

    issuer.become(State.UP);
    assertThat(grant(token("")).role()).isEqualTo(Role.VIEWER);
  }

  @Test
  void aSilentIssuerHoldsUpNoThreadAndNoTokenOfAKnownKey() throws Exception {
    grant(token(""));
    String ofKnownKey = token("'sub': 'bob'");
    rotateKey();
    String ofNewKey = token("'sub': 'cy'");
    issuer.become(State.SILENT);

    List<CompletableFuture<Caller>> waiting =
        IntStream.range(0, 5).mapToObj(n -> verifier.verify(ofNewKey)).toList();
    assertThat(verifier.verify(ofKnownKey)).isCompleted();
    Eventually.holds(() -> assertThat(issuer.requests()).hasSize(3));
    assertThat(waiting).noneMatch(CompletableFuture::isDone);

    issuer.become(State.UP);
    assertThat(waiting).allMatch(caller -> caller.join().grant().name().equals("oidc:cy"));
    assertThat(issuer.requests()).hasSize(4);
  }

  @Test
  void aWithdrawnKeyStopsCountingAtTheNextRefresh() throws Exception {
    grant(token(""));
    String old = token("'sub': 'bob'");
    rotateKey();
    keys.refresh().join();

    assertThat(refusal(old)).hasMessageContaining("not signed with a key");
  }

  @Test
  void aTokenInUseEndsWithItsKeyButOutlastsARefreshAndAnOutage() throws Exception {
    String token = token("");
    Caller caller = verifier.verify(token).join();
    keys.refresh().join();
    issuer.become(State.DEAD);
    assertThat(catchThrowable(keys.refresh()::join)).hasCauseInstanceOf(TokenRefused.class);
    assertThat(caller.stillValid().getAsBoolean()).isTrue();

    issuer.become(State.UP);
    rotateKey();
    keys.refresh().join();

    assertThat(caller.stillValid().getAsBoolean()).isFalse();
    assertThat(refusal(token)).hasMessageContaining("not signed with a key");
  }
}
