package io.myostream.platform.access;

import io.myostream.platform.http.Problems;
import io.netty.channel.Channel;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.Router;
import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** What the services' WebSockets have in common. */
@Singleton
public final class Sockets implements HttpServerOptionsCustomizer {
  /** A browser offers the protocols {@code myostream} and this prefix with its token. */
  static final String TOKEN_PREFIX = "bearer.";

  private static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** The code for closing a socket whose token no longer holds. */
  static final short POLICY_VIOLATION = 1008;

  /** The code for closing a socket that may connect again later. */
  public static final short TRY_AGAIN_LATER = 1013;

  @Override
  public void customizeHttpServer(HttpServerOptions options) {
    options
        .addWebSocketSubProtocol("myostream")
        .setMaxWebSocketFrameSize(MAX_MESSAGE_BYTES)
        .setMaxWebSocketMessageSize(MAX_MESSAGE_BYTES)
        // A small compressed message could otherwise unpack to any size.
        .setPerMessageWebSocketCompressionSupported(false)
        .setPerFrameWebSocketCompressionSupported(false);
  }

  @Override
  public void customizeHttpsServer(HttpServerOptions options) {
    customizeHttpServer(options);
  }

  /**
   * Serves up to {@code maxSockets} WebSockets at a path. The handler returns what to do when its
   * socket has closed.
   */
  public static void serve(
      Router router, String path, int maxSockets, Function<Peer, Runnable> handler) {
    Semaphore places = new Semaphore(maxSockets);
    router
        .get(path)
        .handler(
            context -> {
              if (!"websocket".equalsIgnoreCase(context.request().getHeader("Upgrade"))) {
                Problems.answer(context, 400, "this is a WebSocket");
              } else if (!places.tryAcquire()) {
                Problems.answer(
                    context, 503, "this replica already has " + maxSockets + " such sockets");
              } else {
                Channel channel = ((ConnectionBase) context.request().connection()).channel();
                context.request().resume();
                context
                    .request()
                    .toWebSocket()
                    .onFailure(failure -> places.release())
                    .onSuccess(
                        socket ->
                            open(new Peer(socket, Caller.of(context), channel), handler, places));
              }
            });
  }

  private static void open(Peer peer, Function<Peer, Runnable> handler, Semaphore places) {
    ServerWebSocket socket = peer.socket();
    socket.exceptionHandler(failure -> socket.close());
    // Set first, so that a handler that throws does not keep the socket's place for ever.
    socket.closeHandler(unused -> places.release());
    Runnable closed;
    try {
      closed = handler.apply(peer);
    } catch (RuntimeException | Error e) {
      peer.drop();
      throw e;
    }
    socket.closeHandler(
        unused -> {
          places.release();
          closed.run();
        });
  }
}
