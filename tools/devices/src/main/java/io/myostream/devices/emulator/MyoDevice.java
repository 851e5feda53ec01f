package io.myostream.devices.emulator;

import io.myostream.devices.link.BgapiLink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** A BLED112 dongle with one Myo in range. It takes counts from -128 to 127. */
final class MyoDevice implements EmulatedDevice {
  private static final HexFormat HEX = HexFormat.of();

  /** Lowest byte first, as BGAPI writes it. */
  private static final String ADDRESS = "01000000eec0";

  private static final String STRANGER = "c400" + "02000000eec0" + "00ff" + "03" + "020106";
  private static final String ADVERT =
      "c800"
          + ADDRESS
          + "00ff"
          + "1a"
          + "04094d796f"
          + "020106"
          + "1106"
          + "4248124a7f2c4847b9de04a9010006d5";

  private final PseudoTerminal terminal;
  private final BgapiLink dongle;
  private final Set<Integer> subscribed = ConcurrentHashMap.newKeySet();
  private final ByteArrayOutputStream events = new ByteArrayOutputStream();
  private final ByteBuffer pair = ByteBuffer.allocate(16);
  private boolean scanning;
  private boolean connected;
  private volatile boolean sendsEmg;
  private int turn;

  MyoDevice(Path path) throws IOException {
    terminal = PseudoTerminal.at(path);
    dongle = new BgapiLink(terminal);
  }

  @Override
  public String source() {
    return "myo:" + terminal.path();
  }

  @Override
  public void serve() throws IOException {
    for (BgapiLink.Packet command : dongle.read()) {
      obey(command.code(), command.payload());
    }
    if (scanning) {
      send(true, 0x0600, STRANGER);
      send(true, 0x0600, connected ? STRANGER : ADVERT);
    }
  }

  /** The errors are BGAPI's: 0x0181 for the wrong state, and 0x0186 for not connected. */
  private void obey(int code, ByteBuffer payload) throws IOException {
    switch (code) {
      case 0x0602, 0x0604 -> {
        boolean start = code == 0x0602;
        send(false, code, start == scanning ? "8101" : "0000");
        scanning = start;
      }
      case 0x0603 -> {
        boolean possible = !scanning && payload.limit() == 15;
        send(false, code, possible ? "000000" : "810100");
        if (possible && payload.slice(0, 6).equals(ByteBuffer.wrap(HEX.parseHex(ADDRESS)))) {
          connected = true;
          send(true, 0x0300, "0005" + ADDRESS + "00" + "0600" + "4000" + "0000" + "ff");
        }
      }
      case 0x0300 -> {
        boolean open = connected && payload.get(0) == 0;
        send(false, code, HEX.toHexDigits(payload.get(0)) + (open ? "0000" : "8601"));
        if (open) {
          connected = false;
          sendsEmg = false;
          subscribed.clear();
          send(true, 0x0304, "001602");
        }
      }
      case 0x0405 -> write(payload);
      default -> {}
    }
  }

  private void write(ByteBuffer payload) throws IOException {
    send(false, 0x0405, connected ? "000000" : "008601");
    if (!connected) {
      return;
    }
    int handle = payload.getShort(1);
    byte[] value = new byte[payload.get(3)];
    payload.get(4, value);
    boolean command = handle == 0x19 && value.length == 2 + value[1];
    boolean notify = handle >= 0x2c && handle <= 0x35 && (handle - 0x2c) % 3 == 0;
    // 0x0403 is ATT's "write not permitted".
    send(
        true,
        0x0401,
        "00" + (command || notify ? "0000" : "0304") + HEX.toHexDigits((byte) handle) + "00");
    if (notify && value[0] == 1) {
      subscribed.add(handle - 1);
    }
    if (command && value[0] == 1) {
      sendsEmg = value[2] == 2 || value[2] == 3;
    }
  }

  private synchronized void send(boolean event, int code, String hex) throws IOException {
    dongle.write(event, code, HEX.parseHex(hex));
  }

  @Override
  public boolean isStreaming() {
    return sendsEmg;
  }

  @Override
  public void add(float[] sample, Supplier<Faults.Fate> fate) {
    for (int c = 0; c < 8; c++) {
      pair.put(
          (byte) (c < sample.length ? Math.max(-128, Math.min(127, Math.round(sample[c]))) : 0));
    }
    if (pair.hasRemaining()) {
      return;
    }
    int handle = 0x2b + 3 * turn;
    turn = (turn + 1) % 4;
    // Bluetooth has a checksum, so a damaged packet is a lost one.
    if (fate.get() == Faults.Fate.WHOLE && subscribed.contains(handle)) {
      ByteBuffer value = ByteBuffer.allocate(21).put(new byte[] {0, (byte) handle, 0, 1, 16});
      events.writeBytes(BgapiLink.encode(true, 0x0405, value.put(pair.array()).array()));
    }
    pair.clear();
  }

  @Override
  public synchronized void flush() throws IOException {
    terminal.write(events.toByteArray());
    events.reset();
  }

  @Override
  public void close() {
    terminal.close();
  }
}
