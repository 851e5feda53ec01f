package io.myostream.devices.emulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A Cyton with firmware 3 behind its dongle. It takes microvolts. */
final class CytonDevice implements EmulatedDevice {
  private static final int FULL_SCALE = (1 << 23) - 1;
  private static final double FULL_SCALE_MICROVOLTS = 187_500;

  private final PseudoTerminal terminal;
  private final boolean daisy;
  private final byte[] buffer = new byte[256];
  private final StringBuilder setting = new StringBuilder();
  private final ByteArrayOutputStream packets = new ByteArrayOutputStream();
  private volatile boolean streaming;
  private int number;

  CytonDevice(Path path, boolean daisy) throws IOException {
    terminal = PseudoTerminal.at(path);
    this.daisy = daisy;
  }

  @Override
  public String source() {
    return "cyton:" + terminal.path();
  }

  @Override
  public void serve() throws IOException {
    int count = terminal.read(buffer);
    for (int i = 0; i < count; i++) {
      String reply = obey((char) buffer[i]);
      if (!reply.isEmpty() && !streaming) {
        terminal.write((reply + "$$$").getBytes(US_ASCII));
      }
    }
  }

  private synchronized String obey(char command) {
    if (command == 'x' || !setting.isEmpty()) {
      if (setting.append(command).length() < 9) {
        return "";
      }
      String whole = setting.toString();
      setting.setLength(0);
      return whole.matches("x[1-8QWERTYUI][01][0-6][0-7][01]{3}X")
          ? "Success: Channel set for " + ("12345678QWERTYUI".indexOf(whole.charAt(1)) + 1)
          : "Failure: 9th char not X";
    }
    if (command == 'b' || command == 's' || command == 'v') {
      number = 0;
      streaming = command == 'b';
    }
    return switch (command) {
      case 'v' ->
          """
          OpenBCI V3 8-16 channel
          ADS1299 Device ID: 0x3E
          LIS3DH Device ID: 0x33
          Firmware: v3.1.2
          """;
      case 'C' -> daisy ? "16" : "no daisy to attach!8";
      default -> "";
    };
  }

  @Override
  public boolean isStreaming() {
    return streaming;
  }

  @Override
  public synchronized void add(float[] sample, Supplier<Faults.Fate> fate) {
    if (daisy && number == 0) {
      // The first packet has nothing to be averaged with, and is invalid.
      packet(new float[] {1e9f}, 0, Faults.Fate.WHOLE);
    }
    packet(sample, 0, fate.get());
    if (daisy) {
      packet(sample, 8, fate.get());
    }
  }

  private void packet(float[] sample, int firstChannel, Faults.Fate fate) {
    ByteBuffer packet = ByteBuffer.allocate(33).put((byte) 0xA0).put((byte) number++);
    for (int c = firstChannel; c < firstChannel + 8; c++) {
      double share = c < sample.length ? sample[c] / FULL_SCALE_MICROVOLTS : 0;
      int counts = (int) Math.round(Math.max(-1, Math.min(1, share)) * FULL_SCALE);
      packet.put((byte) (counts >> 16)).putShort((short) counts);
    }
    packet.put(32, (byte) 0xC0);
    if (fate != Faults.Fate.LOST) {
      packets.write(packet.array(), 0, fate == Faults.Fate.GARBLED ? 20 : 33);
    }
  }

  @Override
  public void flush() throws IOException {
    terminal.write(packets.toByteArray());
    packets.reset();
  }

  @Override
  public void close() {
    terminal.close();
  }
}
