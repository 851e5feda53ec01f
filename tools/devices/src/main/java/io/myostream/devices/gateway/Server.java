package io.myostream.devices.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** A system's address, with the token and the certificates that reaching it takes. */
public final class Server {
  static final ObjectMapper JSON = new ObjectMapper();
  static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final String address;
  private final @Nullable String token;
  private final HttpClient http;

  /**
   * For an address such as {@code https://lab:8443}.
   *
   * @param trusted a PEM file of the certificates to trust in place of Java's own
   */
  public Server(String address, @Nullable String token, @Nullable Path trusted) throws IOException {
    this.address = address;
    this.token = token;
    // Answers are handled on the client's own thread, which saves a hand-over for each frame.
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .executor(Runnable::run);
    if (trusted != null && !address.startsWith("https:")) {
      throw new IllegalArgumentException("--trust is for a --server that begins with https://");
    }
    http = (trusted == null ? builder : builder.sslContext(trusting(trusted))).build();
  }

  private static SSLContext trusting(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("trusted-" + store.size(), one);
      }
      if (store.size() == 0) {
        throw new GeneralSecurityException("it is empty");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          file + " holds no certificate; give the server's, or its authority's, as PEM", e);
    }
  }

  CompletableFuture<WebSocket> openFrameSocket(WebSocket.Listener listener) {
    WebSocket.Builder builder = http.newWebSocketBuilder().connectTimeout(TIMEOUT);
    return (token == null ? builder : builder.header("Authorization", "Bearer " + token))
        .buildAsync(
            URI.create(address.replaceFirst("^http", "ws") + "/api/v1/frames/socket"), listener);
  }

  HttpResponse<String> patchProfile(String deviceId, Map<String, Object> values, boolean ifUnset)
      throws IOException, InterruptedException {
    String device = URLEncoder.encode(deviceId, UTF_8).replace("+", "%20");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(address + "/api/v1/profiles/" + device + "?ifUnset=" + ifUnset))
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .method("PATCH", HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(values)));
    return http.send(
        (token == null ? request : request.header("Authorization", "Bearer " + token)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  boolean hasToken() {
    return token != null;
  }

  @Override
  public String toString() {
    return address;
  }
}
