package io.myostream.benchmarks.ingest;

import io.myostream.benchmarks.load.Sender;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Gives each device a WebSocket, and does not wait for the answers. */
final class SocketSender implements Sender {
  private final HttpClient client = HttpClient.newHttpClient();
  private final URI address;
  private final Map<String, CompletableFuture<WebSocket>> sockets = new HashMap<>();

  SocketSender(String url) {
    address = URI.create(url.replaceFirst("^http", "ws") + "/api/v1/frames/socket");
  }

  @Override
  public void send(String deviceId, byte[] frame) {
    CompletableFuture<WebSocket> free =
        sockets.computeIfAbsent(
            deviceId,
            first -> client.newWebSocketBuilder().buildAsync(address, new WebSocket.Listener() {}));
    sockets.put(
        deviceId, free.thenCompose(socket -> socket.sendBinary(ByteBuffer.wrap(frame), true)));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // One that has failed is closed already.
  public void close() {
    sockets.values().forEach(free -> free.thenAccept(WebSocket::abort));
  }
}
