package io.myostream.devices.link;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;

/** A TCP connection. */
public final class SocketLink implements Link {
  private static final int CONNECT_TIMEOUT_MILLIS = 3000;

  private final Socket socket;
  private final String name;

  /** Takes over a socket that is connected. */
  public SocketLink(Socket socket, String name) throws IOException {
    this.socket = socket;
    this.name = name;
    socket.setSoTimeout(READ_TIMEOUT_MILLIS);
    socket.setTcpNoDelay(true);
  }

  /**
   * Connects to a device.
   *
   * @param cure what the user should do if nothing answers
   */
  public static SocketLink open(String host, int port, String cure) throws IOException {
    String name = host + ":" + port;
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(host, port), CONNECT_TIMEOUT_MILLIS);
      return new SocketLink(socket, name);
    } catch (IOException e) {
      socket.close();
      throw new DeviceException(
          e instanceof UnknownHostException
              ? "no host is named " + host + "; check the spelling, or give its address"
              : "nothing answers at " + name + "; " + cure,
          e);
    }
  }

  @Override
  public int read(byte[] into) throws DeviceException {
    int count;
    try {
      count = socket.getInputStream().read(into);
    } catch (SocketTimeoutException e) {
      return 0;
    } catch (IOException e) {
      throw broken(e);
    }
    if (count < 0) {
      throw new DeviceException(name + " closed the connection; check that it is still running");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws DeviceException {
    try {
      socket.getOutputStream().write(bytes);
    } catch (IOException e) {
      throw broken(e);
    }
  }

  private DeviceException broken(IOException cause) {
    return new DeviceException(
        "the connection to " + name + " broke; check the device and the network", cause);
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      // It is of no further use either way.
    }
  }
}
