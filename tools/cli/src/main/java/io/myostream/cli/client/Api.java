package io.myostream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Calls a running system. A refusal becomes an exception that holds the server's own sentence. */
public final class Api {
  static final ObjectMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  /** The resources that a command of the same name lists. */
  private static final Set<String> LISTED = Set.of("devices", "jobs", "models", "subjects");

  // Answers are handled on the client's own thread, which saves two hand-overs a frame.
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(5))
          .executor(Runnable::run)
          .build();
  private final String server;
  private final @Nullable String token;

  /** A client for the system at an address such as {@code http://127.0.0.1:8080}. */
  public Api(String server, @Nullable String token) {
    this.server = (server.contains("://") ? server : "http://" + server).replaceFirst("/+$", "");
    this.token = token;
    if (!this.server.matches("https?://[\\w.\\-\\[\\]:]+(/[\\w./~-]*)?")) {
      throw new IllegalArgumentException(
          "the server must be an address such as http://127.0.0.1:8080, got '" + server + "'");
    }
    if (token != null && !token.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "the token holds a space or a character that no token has; copy it again");
    }
  }

  /** The system's address, with its scheme. */
  public String address() {
    return server;
  }

  public @Nullable String token() {
    return token;
  }

  /** A user's text as one segment of a path, or one value of a query. */
  public static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  public JsonNode get(String path) {
    return json(call(request(path).GET()));
  }

  public byte[] download(String path) {
    return call(request(path).GET());
  }

  /** A response whose body is still arriving. The caller closes the body. */
  public HttpResponse<InputStream> open(String path) {
    HttpResponse<InputStream> response = send(request(path).GET(), BodyHandlers.ofInputStream());
    if (response.statusCode() != 200) {
      try (InputStream body = response.body()) {
        throw refusal(response, body.readNBytes(1 << 16));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return response;
  }

  /** Asks for an action that needs no body. */
  public JsonNode post(String path) {
    return send("POST", path, Map.of());
  }

  /** Sends a value as JSON, or a byte array as it is. */
  public JsonNode send(String method, String path, Object body) {
    HttpRequest.Builder request =
        body instanceof byte[] bytes
            ? request(path)
                .header("Content-Type", "application/octet-stream")
                .method(method, BodyPublishers.ofByteArray(bytes))
            : request(path)
                .header("Content-Type", "application/json")
                .method(method, BodyPublishers.ofString(JSON.valueToTree(body).toString()));
    return json(call(request));
  }

  public JsonNode delete(String path) {
    return json(call(request(path).DELETE()));
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server + "/api/v1/" + path)).timeout(TIMEOUT);
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  private byte[] call(HttpRequest.Builder request) {
    HttpResponse<byte[]> response = send(request, BodyHandlers.ofByteArray());
    if (response.statusCode() / 100 != 2) {
      throw refusal(response, response.body());
    }
    return response.body();
  }

  private <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
    try {
      return http.send(request.build(), handler);
    } catch (ConnectException | HttpConnectTimeoutException e) {
      throw new Unreachable(
          "nothing answers at "
              + server
              + "; start a system with 'myostream up', or give its address with --server",
          e);
    } catch (IOException e) {
      throw new Unreachable(
          "the connection to "
              + server
              + " broke ("
              + e.getMessage()
              + "); check that the system is still running",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private Refused refusal(HttpResponse<?> response, byte[] body) {
    int status = response.statusCode();
    String unexplained =
        server + " answered with HTTP status " + status + "; check that it is a Myostream system";
    try {
      JsonNode detail = JSON.readTree(body).path("detail");
      return new Refused(
          status, detail.isTextual() ? detail.asText() + hint(response) : unexplained);
    } catch (IOException e) {
      return new Refused(status, unexplained);
    }
  }

  /** The server also answers the console, so advice about commands is added here. */
  private String hint(HttpResponse<?> response) {
    if (response.statusCode() == 401 && token == null) {
      return "; the command takes one with --token";
    }
    String resource = response.uri().getRawPath().replaceFirst(".*?/api/v1/(\\w+)/.*", "$1");
    return response.statusCode() == 404 && LISTED.contains(resource)
        ? "; 'myostream " + resource + "' lists the " + resource
        : "";
  }

  private JsonNode json(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          server + " did not answer with JSON; check that it is a Myostream system", e);
    }
  }
}
