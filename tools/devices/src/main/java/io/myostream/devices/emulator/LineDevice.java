package io.myostream.devices.emulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myostream.devices.link.Link;
import io.myostream.devices.source.SourceAddress;
import io.myostream.recordings.table.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A microcontroller that prints a line of numbers for each sample. Like an Arduino, it starts anew
 * with a banner a moment after a host has opened its port.
 */
final class LineDevice implements EmulatedDevice {
  private static final String BANNER = "Emulated EMG sensor\r\n";
  private static final int MAX_DATAGRAM_CHARACTERS = 1200;
  private static final long BOOT_MILLIS = 300;

  private final StringBuilder lines = new StringBuilder();
  private final byte[] ignored = new byte[256];
  private final boolean counter;
  private final OutputStream stdout;
  private final String source;
  private @Nullable PseudoTerminal terminal;
  private @Nullable LoopbackPort port;
  private @Nullable DatagramSocket datagrams;
  private int datagramPort;
  private volatile boolean streaming;
  private long number;

  LineDevice(SourceAddress address, boolean counter, OutputStream stdout) throws IOException {
    this.counter = counter;
    this.stdout = stdout;
    switch (address.kind()) {
      case SERIAL -> terminal = PseudoTerminal.at(Path.of(address.target()));
      case TCP -> port = new LoopbackPort(LoopbackPort.of(address));
      case UDP -> {
        datagramPort = LoopbackPort.of(address);
        datagrams = new DatagramSocket(0, InetAddress.getLoopbackAddress());
      }
      default -> {}
    }
    source = port == null ? address.toString() : "tcp:127.0.0.1:" + port.port();
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public void serve() throws IOException, InterruptedException {
    boolean host = terminal != null ? terminal.hasHost() : port == null || port.hasHost();
    if (host && !streaming) {
      Thread.sleep(terminal == null ? 0 : BOOT_MILLIS);
      write(BANNER);
    }
    streaming = host;
    Link link = terminal != null ? terminal : port;
    if (link != null) {
      link.read(ignored);
    } else {
      Thread.sleep(Link.READ_TIMEOUT_MILLIS);
    }
  }

  @Override
  public boolean isStreaming() {
    return streaming;
  }

  @Override
  public void add(float[] sample, Supplier<Faults.Fate> fate) {
    int start = lines.length();
    if (counter) {
      lines.append(number++ % 256).append(',');
    }
    for (float value : sample) {
      lines.append(Csv.number(value)).append(',');
    }
    lines.setLength(lines.length() - 1);
    switch (fate.get()) {
      case WHOLE -> lines.append("\r\n");
      case GARBLED -> lines.insert((start + lines.length()) / 2, "\u00fe\u0003").append("\r\n");
      case LOST -> lines.setLength(start);
    }
  }

  @Override
  public void flush() throws IOException {
    for (int from = 0; from < lines.length(); ) {
      int end =
          datagrams == null
              ? lines.length()
              : 1
                  + lines.indexOf(
                      "\n", Math.min(from + MAX_DATAGRAM_CHARACTERS, lines.length() - 1));
      write(lines.substring(from, end));
      from = end;
    }
    lines.setLength(0);
  }

  private void write(String text) throws IOException {
    byte[] bytes = text.getBytes(ISO_8859_1);
    if (terminal != null) {
      terminal.write(bytes);
    } else if (port != null) {
      port.write(bytes);
    } else if (datagrams != null) {
      datagrams.send(
          new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), datagramPort));
    } else {
      stdout.write(bytes);
      stdout.flush();
    }
  }

  @Override
  public void close() {
    if (terminal != null) {
      terminal.close();
    }
    if (port != null) {
      port.close();
    }
    if (datagrams != null) {
      datagrams.close();
    }
  }
}
