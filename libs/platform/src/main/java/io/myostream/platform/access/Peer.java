package io.myostream.platform.access;

import io.netty.channel.Channel;
import io.vertx.core.http.ServerWebSocket;

/** An open WebSocket, and who is at its other end. */
public record Peer(ServerWebSocket socket, Caller caller, Channel channel) {
  /** Runs some work on the socket's own event loop. */
  public void onItsLoop(Runnable work) {
    channel.eventLoop().execute(work);
  }

  /** Ends the connection at once. An orderly close would wait for a client that no longer reads. */
  @SuppressWarnings("FutureReturnValueIgnored") // The close handler learns of it.
  public void drop() {
    channel.close();
  }

  /** Closes the socket if its token no longer holds, and says whether it does. */
  public boolean staysValid() {
    boolean valid = caller.stillValid().getAsBoolean();
    if (!valid && !socket.isClosed()) {
      socket.close(Sockets.POLICY_VIOLATION, "the token has been revoked or has expired");
    }
    return valid;
  }
}
