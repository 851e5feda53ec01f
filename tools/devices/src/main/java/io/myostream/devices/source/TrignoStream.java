package io.myostream.devices.source;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.link.Link;
import io.myostream.devices.link.SocketLink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The SDK server of Delsys's Trigno Control Utility. Commands and replies are lines that end in an
 * empty line. The EMG port, three above the command port, sends rows of 16 floats in volts. The
 * paired sensors become the channels, and none of the server's settings is changed.
 */
final class TrignoStream implements SampleStream {
  static final int COMMAND_PORT = 50_040;

  private static final int EMG_PORT_OFFSET = 3;
  private static final int SLOTS = 16;
  private static final int ROW_BYTES = SLOTS * Float.BYTES;
  private static final double FRAME_SECONDS = 0.0135;
  private static final int REPLY_SECONDS = 5;
  private static final String CURE =
      "start the Trigno Control Utility there, and let it through the firewall";

  private final Link commands;
  private final String host;
  private final LineSplitter splitter = new LineSplitter();
  private final Deque<String> replies = new ArrayDeque<>();
  private final byte[] buffer = new byte[1 << 16];
  private final ByteBuffer rows = ByteBuffer.allocate(buffer.length + ROW_BYTES);
  private final List<Integer> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private double rateHz;
  private boolean started;
  private @Nullable Link data;
  private double @Nullable [] sample;

  private TrignoStream(Link commands, String host) {
    this.commands = commands;
    this.host = host;
  }

  static SampleStream open(String host, int port) throws IOException {
    TrignoStream stream = new TrignoStream(SocketLink.open(host, port, CURE), host);
    try {
      stream.start(port + EMG_PORT_OFFSET);
      return stream;
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }

  private void start(int dataPort) throws IOException {
    // The server greets with its version, in one line or several.
    reply();
    for (int more = 0; more < 10 && readReplies() > 0; more++) {
      replies.clear();
    }
    replies.clear();
    rows.order(ask("ENDIANNESS?").endsWith("BIG") ? BIG_ENDIAN : LITTLE_ENDIAN);
    rateHz = askRate();
    findSensors();
    data = SocketLink.open(host, dataPort, CURE);
    String answer = ask("START");
    started = answer.equals("OK");
    if (!started) {
      throw new DeviceException(
          "the Trigno server answers START with '%s'; stop the other program that uses it"
              .formatted(answer));
    }
  }

  /** In the backwards compatible mode the port's rate is fixed, whatever the sensors' own is. */
  private double askRate() throws IOException {
    if (isYes(ask("BACKWARDS COMPATIBILITY?"))) {
      return isYes(ask("UPSAMPLING?")) ? 2000 : 15 / FRAME_SECONDS;
    }
    return askNumber("MAX SAMPLES EMG?", 0) / askNumber("FRAME INTERVAL?", FRAME_SECONDS);
  }

  private void findSensors() throws IOException {
    Map<Integer, Integer> starts = new TreeMap<>();
    for (int slot = 1; slot <= SLOTS; slot++) {
      if (isYes(ask("SENSOR " + slot + " PAIRED?"))) {
        starts.put(slot, (int) askNumber("SENSOR " + slot + " STARTINDEX?", slot));
      }
    }
    // The guide counts the start index from 1 in one place, and from 0 in another.
    boolean fromZero =
        starts.containsValue(0)
            || starts.entrySet().stream().allMatch(one -> one.getValue() == one.getKey() - 1);
    for (Map.Entry<Integer, Integer> sensor : starts.entrySet()) {
      int count = (int) askNumber("SENSOR " + sensor.getKey() + " EMGCHANNELCOUNT?", 1);
      int first = sensor.getValue() - (fromZero ? 0 : 1);
      for (int c = 0; c < count && first >= 0 && first + c < SLOTS; c++) {
        columns.add(first + c);
        names.add("sensor " + sensor.getKey() + (count > 1 ? "." + (c + 1) : ""));
      }
    }
    if (columns.isEmpty()) {
      throw new DeviceException(
          "no EMG sensor is paired on " + host + "; pair some in the Trigno Control Utility");
    }
  }

  private static boolean isYes(String reply) {
    return reply.equals("YES") || reply.equals("ON") || reply.endsWith(" ON");
  }

  /** A number, or the fallback if this version of the server does not know the question. */
  private double askNumber(String question, double fallback) throws IOException {
    String reply = ask(question).replace(',', '.');
    return reply.matches("\\d+(\\.\\d+)?") ? Double.parseDouble(reply) : fallback;
  }

  private String ask(String command) throws IOException {
    commands.write((command + "\r\n\r\n").getBytes(US_ASCII));
    return reply().strip().toUpperCase(Locale.ROOT);
  }

  private String reply() throws IOException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(REPLY_SECONDS);
    while (replies.isEmpty()) {
      if (System.nanoTime() - deadline > 0) {
        throw new DeviceException("the Trigno server on " + host + " does not reply; restart it");
      }
      readReplies();
    }
    return replies.remove();
  }

  private int readReplies() throws IOException {
    int count = commands.read(buffer);
    splitter.accept(buffer, count, replies::add);
    // A stop trigger makes the server say this unasked.
    replies.removeIf("STOPPED"::equals);
    return count;
  }

  @Override
  public void poll(SampleSink sink) throws IOException {
    if (sample == null) {
      sample = new double[columns.size()];
      sink.begin(
          new StreamInfo(
              "Trigno sensors on " + host,
              names,
              Double.isFinite(rateHz) ? rateHz : 0,
              "V",
              Set.of(StreamInfo.Trait.QUEUES)));
    }
    rows.put(buffer, 0, requireNonNull(data).read(buffer)).flip();
    for (; rows.remaining() >= ROW_BYTES; rows.position(rows.position() + ROW_BYTES)) {
      for (int c = 0; c < sample.length; c++) {
        sample[c] = rows.getFloat(rows.position() + Float.BYTES * columns.get(c));
      }
      sink.sample(sample);
    }
    rows.compact();
  }

  @Override
  public String silenceAdvice() {
    return "the Trigno server on " + host + " sends nothing; turn its start and stop triggers off";
  }

  @Override
  public void close() {
    try (commands) {
      commands.write(((started ? "STOP\r\n" : "") + "QUIT\r\n\r\n").getBytes(US_ASCII));
      // Closing with its reply unread would reset the connection.
      readReplies();
    } catch (IOException gone) {
      // The server ends the session by itself.
    }
    if (data != null) {
      data.close();
    }
  }
}
