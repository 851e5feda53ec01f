package io.myostream.systemtests;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A WebSocket client that keeps the text that it gets. */
final class Socket implements WebSocket.Listener, AutoCloseable {
  final CompletableFuture<Integer> closeCode = new CompletableFuture<>();
  final WebSocket socket;

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private volatile boolean reading;

  Socket(Http http, String path, boolean reading) {
    this.reading = reading;
    WebSocket.Builder builder = Http.CLIENT.newWebSocketBuilder();
    if (http.token() != null) {
      builder.subprotocols("myostream", "bearer." + http.token());
    }
    socket =
        builder
            .buildAsync(URI.create(http.url().replace("http", "ws") + "/api/v1/" + path), this)
            .join();
  }

  /** The HTTP status of an attempt to connect. */
  static int status(Http http, String path) {
    try {
      new Socket(http, path, true).close();
      return 101;
    } catch (CompletionException e) {
      return ((java.net.http.WebSocketHandshakeException) e.getCause()).getResponse().statusCode();
    }
  }

  @Override
  public void onOpen(WebSocket opened) {
    opened.request(reading ? Long.MAX_VALUE : 1);
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    }
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
    closeCode.complete(code);
    return null;
  }

  JsonNode next() {
    return Program.unchecked(
        () ->
            Program.JSON.readTree(requireNonNull(messages.poll(1, TimeUnit.MINUTES), "a message")));
  }

  @Override
  public void close() {
    socket.abort();
  }
}
