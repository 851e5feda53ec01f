package io.myostream.devices.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.link.Link;
import io.myostream.devices.link.SerialLink;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An OpenBCI Cyton behind its dongle, set up by the commands of OpenBCI's "Cyton Board SDK". */
final class CytonStream implements SampleStream {
  private static final int BAUD = 115_200;
  private static final double RATE_HZ = 250;
  private static final String END_OF_REPLY = "$$$";
  private static final String CHANNEL_LETTERS = "12345678QWERTYUI";

  /** Powered, gain 24, normal input, in the bias, and on neither SRB2 nor SRB1. */
  private static final String ELECTRODE_PAIR = "060100";

  private static final int RESET_MILLIS = 4000;
  private static final int REPLY_MILLIS = 1000;
  private static final int SHORT_MILLIS = 200;

  /** Firmware 1 needs over 10 ms between the characters of a command. */
  private static final long CHARACTER_NANOS = 15_000_000;

  private final Link link;
  private final String port;
  private final byte[] buffer = new byte[1 << 14];
  private boolean daisy;
  private boolean oldFirmware;
  private @Nullable CytonPackets packets;

  private CytonStream(Link link, String port) {
    this.link = link;
    this.port = port;
  }

  static SampleStream open(String port, boolean commonReference) throws IOException {
    CytonStream stream = new CytonStream(SerialLink.open(port, BAUD), port);
    try {
      stream.start(commonReference);
      return stream;
    } catch (IOException e) {
      stream.link.close();
      throw e;
    }
  }

  private void start(boolean commonReference) throws IOException {
    // Opening the port does not reset the board, which may still be streaming.
    ask("s", SHORT_MILLIS);
    String banner = ask("v", RESET_MILLIS);
    if (banner.contains("Failure")) {
      throw new DeviceException(
          "the dongle on %s cannot reach its Cyton; switch the board to PC, and check its battery"
              .formatted(port));
    }
    if (!banner.contains("OpenBCI")) {
      throw new DeviceException(
          "no Cyton answers on %s; set the dongle's switch to GPIO 6, and the board's to PC"
              .formatted(port));
    }
    oldFirmware = !banner.contains("Firmware");
    String channels = ask("C", REPLY_MILLIS);
    daisy =
        channels.contains(END_OF_REPLY)
            ? channels.contains("16" + END_OF_REPLY)
            : banner.contains("Daisy");
    for (int c = 0; !commonReference && c < (daisy ? 16 : 8); c++) {
      String reply = ask("x" + CHANNEL_LETTERS.charAt(c) + ELECTRODE_PAIR + "X", SHORT_MILLIS);
      if (reply.contains("Failure") || reply.contains("Timeout")) {
        throw new DeviceException(
            "the Cyton on " + port + " did not take its settings; bring it nearer to the dongle");
      }
    }
    send("b");
  }

  /** What the board says, up to the end of a reply or for this long. */
  private String ask(String command, int millis) throws IOException {
    send(command);
    StringBuilder reply = new StringBuilder();
    long deadline = System.nanoTime() + millis * 1_000_000L;
    while (reply.indexOf(END_OF_REPLY) < 0 && System.nanoTime() - deadline < 0) {
      reply.append(new String(buffer, 0, link.read(buffer), ISO_8859_1));
    }
    return reply.toString();
  }

  private void send(String command) throws IOException {
    byte[] bytes = command.getBytes(US_ASCII);
    if (!oldFirmware) {
      link.write(bytes);
      return;
    }
    for (byte one : bytes) {
      LockSupport.parkNanos(CHARACTER_NANOS);
      link.write(new byte[] {one});
    }
  }

  @Override
  public void poll(SampleSink sink) throws IOException {
    if (packets == null) {
      packets = new CytonPackets(daisy);
      sink.begin(
          new StreamInfo(
              daisy ? "a Cyton with a Daisy" : "a Cyton",
              StreamInfo.unnamed(daisy ? 16 : 8),
              daisy ? RATE_HZ / 2 : RATE_HZ,
              "uV",
              Set.of(StreamInfo.Trait.RAW)));
    }
    packets.accept(buffer, link.read(buffer), sink);
  }

  @Override
  public String silenceAdvice() {
    return "the Cyton on " + port + " sends nothing; check its battery, and bring it nearer";
  }

  @Override
  public void close() {
    try (link) {
      send("s");
      // Closing at once could discard the command.
      link.read(buffer);
    } catch (IOException unplugged) {
      // The next start stops it.
    }
  }
}
