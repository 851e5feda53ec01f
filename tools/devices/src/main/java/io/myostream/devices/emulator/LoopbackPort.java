package io.myostream.devices.emulator;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.link.Link;
import io.myostream.devices.link.SocketLink;
import io.myostream.devices.source.SourceAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A TCP port on loopback that serves one host at a time, and goes on when that host leaves. */
final class LoopbackPort implements Link {
  private final ServerSocket listener = new ServerSocket();
  private volatile @Nullable SocketLink host;

  LoopbackPort(int port) throws IOException {
    try {
      listener.setReuseAddress(true);
      listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      listener.setSoTimeout(READ_TIMEOUT_MILLIS);
    } catch (IOException e) {
      listener.close();
      throw new DeviceException("the port " + port + " is busy; choose another", e);
    }
  }

  /** The port of an address, which must be on loopback. */
  static int of(SourceAddress address) {
    if (!Set.of("127.0.0.1", "localhost").contains(address.host())) {
      throw new IllegalArgumentException(
          "an emulator keeps to this machine; write 127.0.0.1 in place of " + address.host());
    }
    return address.port();
  }

  int port() {
    return listener.getLocalPort();
  }

  boolean hasHost() {
    return host != null;
  }

  /** Waits for a host if there is none, and otherwise for its bytes. */
  @Override
  public int read(byte[] into) throws IOException {
    SocketLink link = host;
    if (link == null) {
      try {
        host = new SocketLink(listener.accept(), "the host");
      } catch (SocketTimeoutException none) {
        // The caller asks again.
      }
      return 0;
    }
    try {
      return link.read(into);
    } catch (DeviceException left) {
      hangUp();
      return 0;
    }
  }

  @Override
  public void write(byte[] bytes) {
    SocketLink link = host;
    try {
      if (link != null) {
        link.write(bytes);
      }
    } catch (DeviceException left) {
      // The next read finds that out.
    }
  }

  void hangUp() {
    SocketLink link = host;
    host = null;
    if (link != null) {
      link.close();
    }
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      hangUp();
    }
  }
}
