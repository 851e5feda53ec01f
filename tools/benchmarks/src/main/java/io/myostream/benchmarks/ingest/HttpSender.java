package io.myostream.benchmarks.ingest;

import io.myostream.benchmarks.load.Sender;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Posts each frame by itself, once its device's last has been answered. */
final class HttpSender implements Sender {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI frames;
  private final Map<String, CompletableFuture<?>> answered = new HashMap<>();

  HttpSender(String url) {
    frames = URI.create(url + "/api/v1/frames");
  }

  @Override
  public void send(String deviceId, byte[] frame) {
    HttpRequest request =
        HttpRequest.newBuilder(frames)
            .header("Content-Type", "application/octet-stream")
            .POST(HttpRequest.BodyPublishers.ofByteArray(frame))
            .build();
    answered.put(
        deviceId,
        answered
            .getOrDefault(deviceId, CompletableFuture.completedFuture(true))
            .thenCompose(
                last -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding())));
  }

  @Override
  public void close() {
    answered.values().forEach(last -> last.cancel(true));
  }
}
