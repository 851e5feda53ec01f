package io.myostream.devices.emulator;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.source.SourceAddress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Trigno SDK server, with a sensor of one EMG channel in each of its first slots, in volts. */
final class TrignoDevice implements EmulatedDevice {
  private static final double FRAME_SECONDS = 0.0135;
  private static final int SLOTS = 16;
  private static final int MAX_PORT_TRIES = 20;
  private static final Pattern SENSOR = Pattern.compile("SENSOR (\\d{1,2}) (.+)");

  private final LoopbackPort commands;
  private final LoopbackPort data;
  private final int sensors;
  private final int frameSamples;
  private final byte[] buffer = new byte[4096];
  private final StringBuilder packet = new StringBuilder();
  private final ByteArrayOutputStream rows = new ByteArrayOutputStream();
  private boolean greeted;
  private volatile boolean started;

  TrignoDevice(SourceAddress address, int sensors, double rateHz) throws IOException {
    this.sensors = sensors;
    frameSamples = (int) Math.round(rateHz * FRAME_SECONDS);
    List<LoopbackPort> ports = listen(LoopbackPort.of(address), MAX_PORT_TRIES);
    commands = ports.get(0);
    data = ports.get(1);
  }

  private static List<LoopbackPort> listen(int port, int tries) throws IOException {
    LoopbackPort first = new LoopbackPort(port);
    try {
      return List.of(first, new LoopbackPort(first.port() + 3));
    } catch (DeviceException busy) {
      first.close();
      if (port != 0 || tries == 0) {
        throw busy;
      }
      return listen(port, tries - 1);
    }
  }

  /** Each frame has a whole number of samples. */
  static double nearestRate(double rateHz) {
    return (double) Math.max(1, Math.round(rateHz * FRAME_SECONDS)) / FRAME_SECONDS;
  }

  @Override
  public String source() {
    return "trigno:127.0.0.1:" + commands.port();
  }

  @Override
  public void serve() throws IOException {
    packet.append(new String(buffer, 0, commands.read(buffer), US_ASCII));
    if (!commands.hasHost()) {
      leave();
    } else if (!greeted) {
      greeted = true;
      reply("Emulated Trigno SDK server");
    }
    for (int end; (end = packet.indexOf("\r\n\r\n")) >= 0; ) {
      String lines = packet.substring(0, end);
      packet.delete(0, end + 4);
      for (String command : lines.lines().toList()) {
        reply(obey(command));
        if (command.equals("QUIT")) {
          leave();
        }
      }
    }
  }

  private void leave() {
    started = false;
    greeted = false;
    packet.setLength(0);
    commands.hangUp();
    data.hangUp();
  }

  private void reply(String text) {
    commands.write((text + "\r\n\r\n").getBytes(US_ASCII));
  }

  private String obey(String command) throws IOException {
    Matcher sensor = SENSOR.matcher(command);
    if (sensor.matches()) {
      int slot = Integer.parseInt(sensor.group(1));
      return switch (sensor.group(2)) {
        case "PAIRED?", "ACTIVE?" -> slot <= sensors ? "YES" : "NO";
        case "STARTINDEX?" -> String.valueOf(slot);
        case "EMGCHANNELCOUNT?" -> "1";
        default -> "INVALID COMMAND";
      };
    }
    if (command.equals("START") && !data.hasHost()) {
      data.read(buffer);
    }
    if (command.equals("START") || command.equals("STOP")) {
      boolean changes = started != command.equals("START");
      started = command.equals("START");
      return changes ? "OK" : "CANNOT COMPLETE";
    }
    return switch (command) {
      case "ENDIANNESS?" -> "LITTLE";
      case "BACKWARDS COMPATIBILITY?" -> "NO";
      case "UPSAMPLING?" -> "UPSAMPLING ON";
      case "FRAME INTERVAL?" -> String.valueOf(FRAME_SECONDS);
      case "MAX SAMPLES EMG?" -> String.valueOf(frameSamples);
      case "QUIT" -> "BYE";
      default -> "INVALID COMMAND";
    };
  }

  @Override
  public boolean isStreaming() {
    return started;
  }

  @Override
  public void add(float[] sample, Supplier<Faults.Fate> fate) {
    ByteBuffer row = ByteBuffer.allocate(SLOTS * Float.BYTES).order(LITTLE_ENDIAN);
    row.asFloatBuffer().put(sample);
    if (fate.get() == Faults.Fate.WHOLE) {
      rows.writeBytes(row.array());
    }
  }

  @Override
  public void flush() {
    data.write(rows.toByteArray());
    rows.reset();
  }

  @Override
  public void close() {
    commands.close();
    data.close();
  }
}
