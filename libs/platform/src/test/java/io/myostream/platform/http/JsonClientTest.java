package io.myostream.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JsonClientTest {
  private static CompletableFuture<JsonClient.Reply> ask(ServerSocket server, Duration timeout) {
    return JsonClient.withTimeout(timeout)
        .send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.getLocalPort()))
                .build());
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  @Test
  void aServerThatStallsWithinItsBodyIsGivenUp() throws Exception {
    try (ServerSocket server = listen()) {
      CompletableFuture<JsonClient.Reply> reply = ask(server, Duration.ofMillis(500));
      CompletableFuture<Socket> stalled =
          CompletableFuture.supplyAsync(
              () -> answer(server, "HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n{"));

      assertThatThrownBy(reply::join).hasMessageEndingWith("no answer within 500 ms");
      if (stalled.isDone()) {
        stalled.join().close();
      }
    }
  }

  @Test
  void anErrorPageKeepsItsStatus() throws Exception {
    try (ServerSocket server = listen()) {
      CompletableFuture<JsonClient.Reply> reply = ask(server, Duration.ofMinutes(1));
      Socket client = answer(server, "HTTP/1.1 502 Bad Gateway\r\nContent-Length: 6\r\n\r\n<html>");

      assertThat(reply.join().status()).isEqualTo(502);
      assertThat(reply.join().body().isMissingNode()).isTrue();
      client.close();
    }
  }

  private static Socket answer(ServerSocket server, String text) {
    try {
      Socket client = server.accept();
      assertThat(client.getInputStream().read()).isEqualTo('G');
      client.getOutputStream().write(text.getBytes(UTF_8));
      return client;
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }
}
