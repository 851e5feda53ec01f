package io.myostream.systemtests;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;

/** A schema registry and an OpenID Connect issuer on loopback, after their documented APIs. */
final class StandIns implements AutoCloseable {
  final List<String> schemas = Collections.synchronizedList(new ArrayList<>());
  final Set<String> subjects = ConcurrentHashMap.newKeySet();

  private final HttpServer server =
      Program.unchecked(
          () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
  private final RsaJsonWebKey key = newKey();

  StandIns() {
    server.createContext(
        "/schemas/ids/",
        exchange -> {
          int id =
              Integer.parseInt(exchange.getRequestURI().getPath().replace("/schemas/ids/", ""));
          boolean known = id >= 1 && id <= schemas.size();
          answer(
              exchange,
              known ? 200 : 404,
              known
                  ? Map.of("schema", schemas.get(id - 1))
                  : Map.of("error_code", 40403, "message", "Schema not found"));
        });
    server.createContext(
        "/subjects/",
        exchange -> {
          subjects.add(exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
          answer(
              exchange,
              200,
              Map.of(
                  "id",
                  register(
                      Program.JSON.readTree(exchange.getRequestBody()).path("schema").asText())));
        });
    server.createContext(
        "/.well-known/openid-configuration",
        exchange -> answer(exchange, 200, Map.of("issuer", url(), "jwks_uri", url() + "/keys")));
    server.createContext(
        "/keys",
        exchange -> answer(exchange, 200, Program.JSON.readTree(new JsonWebKeySet(key).toJson())));
    server.start();
  }

  static RsaJsonWebKey newKey() {
    return Program.unchecked(() -> RsaJwkGenerator.generateJwk(2048));
  }

  private static void answer(HttpExchange exchange, int status, Object body) throws IOException {
    byte[] bytes = Program.JSON.writeValueAsBytes(body);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }

  synchronized int register(String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /**
   * A viewer's access token, with some claims changed, signed by the issuer or with another key.
   */
  String accessToken(Map<String, Object> changes, boolean genuine) {
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "iss",
                url(),
                "aud",
                "myostream",
                "sub",
                "someone",
                "exp",
                Instant.now().getEpochSecond() + 600,
                "roles",
                List.of("viewer")));
    claims.putAll(changes);
    JsonWebSignature token = new JsonWebSignature();
    token.setPayload(Program.JSON.valueToTree(claims).toString());
    token.setAlgorithmHeaderValue("RS256");
    token.setKey((genuine ? key : newKey()).getPrivateKey());
    return Program.unchecked(token::getCompactSerialization);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
