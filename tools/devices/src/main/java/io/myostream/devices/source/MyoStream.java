package io.myostream.devices.source;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.devices.link.BgapiLink;
import io.myostream.devices.link.DeviceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A Myo's raw signal, by the commands of Thalmic's {@code myohw.h}. That file names characteristics
 * by UUID; the handles here are those that open drivers use for firmware 1.
 *
 * <p>Four characteristics take turns to carry two samples each, so one that is skipped shows a lost
 * packet. A loss of four in a row shows only in the timing.
 */
final class MyoStream implements SampleStream {
  private static final int CONNECTION_DISCONNECT = 0x0300;
  private static final int ATTRIBUTE_WRITE = 0x0405;
  private static final int GAP_DISCOVER = 0x0602;
  private static final int GAP_CONNECT_DIRECT = 0x0603;
  private static final int GAP_END_PROCEDURE = 0x0604;

  private static final int EVENT_CONNECTION_STATUS = 0x0300;
  private static final int EVENT_DISCONNECTED = 0x0304;
  private static final int EVENT_PROCEDURE_COMPLETED = 0x0401;
  private static final int EVENT_ATTRIBUTE_VALUE = 0x0405;
  private static final int EVENT_SCAN_RESPONSE = 0x0600;

  /** The UUID of the control service, as a Myo advertises it. */
  private static final String SERVICE = "4248124a7f2c4847b9de04a9010006d5";

  private static final int COMMAND_HANDLE = 0x19;

  /** Each is followed by the handle that switches its notifications on. */
  private static final List<Integer> EMG_HANDLES = List.of(0x2b, 0x2e, 0x31, 0x34);

  private static final byte[] NOTIFY = {1, 0};
  private static final byte[] RAW_EMG_ONLY = {1, 3, 3, 0, 0};
  private static final byte[] SHORT_VIBRATION = {3, 1, 1};
  private static final byte[] NEVER_SLEEP = {9, 1, 1};
  private static final byte[] NORMAL_SLEEP = {9, 1, 0};

  private static final int CHANNELS = 8;
  private static final double RATE_HZ = 200;
  private static final int MAX_CONNECTIONS = 3;
  private static final int REPLY_SECONDS = 2;
  private static final int SCAN_SECONDS = 5;

  private final BgapiLink dongle;
  private final String port;
  private final Deque<BgapiLink.Packet> unread = new ArrayDeque<>();
  private final double[] sample = new double[CHANNELS];
  private String address = "";
  private byte connection = -1;
  private boolean begun;
  private int lastTurn = -1;

  MyoStream(BgapiLink dongle, String port) {
    this.dongle = dongle;
    this.port = port;
  }

  /** Connects to the band of this address, or to any if it is empty. Returns the band's address. */
  String start(String wanted) throws IOException {
    // Another program may have left the dongle scanning or connected.
    call(GAP_END_PROCEDURE);
    for (byte old = 0; old < MAX_CONNECTIONS; old++) {
      call(CONNECTION_DISCONNECT, old);
    }
    call(GAP_DISCOVER, (byte) 1);
    ByteBuffer advert =
        await(
            true,
            EVENT_SCAN_RESPONSE,
            found -> isMyo(found) && (wanted.isEmpty() || wanted.equals(addressOf(found))),
            SCAN_SECONDS,
            "the dongle on %s finds no Myo%s; move the band to wake it, unplug its cable, and quit Myo Connect"
                .formatted(port, wanted.isEmpty() ? "" : " " + wanted));
    address = addressOf(advert);
    call(GAP_END_PROCEDURE);
    connect(advert);
    write(COMMAND_HANDLE, NEVER_SLEEP);
    if (wanted.isEmpty()) {
      // Shows which band has been taken.
      write(COMMAND_HANDLE, SHORT_VIBRATION);
    }
    for (int handle : EMG_HANDLES) {
      write(handle + 1, NOTIFY);
    }
    write(COMMAND_HANDLE, RAW_EMG_ONLY);
    return address;
  }

  /** A scan response: strength, type, the address and its type, a bond, and then the data. */
  private static boolean isMyo(ByteBuffer advert) {
    byte[] bytes = new byte[advert.limit()];
    advert.get(0, bytes);
    return HexFormat.of().formatHex(bytes).indexOf(SERVICE) >= 2 * 11;
  }

  private static String addressOf(ByteBuffer advert) {
    return IntStream.range(0, 6)
        .mapToObj(i -> HexFormat.of().toHexDigits(advert.get(7 - i)))
        .collect(Collectors.joining(":"));
  }

  /** Asks for the shortest interval, 7.5 ms, which 200 Hz needs, and a timeout of 640 ms. */
  private void connect(ByteBuffer advert) throws IOException {
    ByteBuffer request = ByteBuffer.allocate(15).order(LITTLE_ENDIAN).put(advert.slice(2, 7));
    request.putShort((short) 6).putShort((short) 6).putShort((short) 64).putShort((short) 0);
    ByteBuffer reply = call(GAP_CONNECT_DIRECT, request.array());
    if (reply.limit() < 3 || reply.getShort(0) != 0) {
      throw new DeviceException("the dongle on " + port + " cannot connect; plug it in again");
    }
    byte handle = reply.get(2);
    await(
        true,
        EVENT_CONNECTION_STATUS,
        status -> status.limit() > 1 && status.get(0) == handle && (status.get(1) & 1) != 0,
        SCAN_SECONDS,
        silenceAdvice());
    connection = handle;
  }

  private void write(int handle, byte[] value) throws IOException {
    ByteBuffer request = ByteBuffer.allocate(4 + value.length).order(LITTLE_ENDIAN);
    request.put(connection).putShort((short) handle).put((byte) value.length).put(value);
    call(ATTRIBUTE_WRITE, request.array());
    ByteBuffer done =
        await(
            true,
            EVENT_PROCEDURE_COMPLETED,
            one -> one.limit() > 2,
            REPLY_SECONDS,
            silenceAdvice());
    if (done.getShort(1) != 0) {
      throw new DeviceException(
          "the Myo " + address + " refuses a command; update its firmware with Myo Connect");
    }
  }

  private ByteBuffer call(int command, byte... payload) throws IOException {
    dongle.write(false, command, payload);
    return await(
        false,
        command,
        response -> true,
        REPLY_SECONDS,
        "no Myo dongle answers on " + port + "; 'myostream connect' lists the ports");
  }

  /** Passes over other packets until this one comes. */
  private ByteBuffer await(
      boolean event, int code, Predicate<ByteBuffer> fits, int seconds, String otherwise)
      throws IOException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    while (System.nanoTime() - deadline < 0) {
      BgapiLink.Packet packet = unread.poll();
      if (packet == null) {
        unread.addAll(dongle.read());
      } else if (packet.event() == event && packet.code() == code && fits.test(packet.payload())) {
        return packet.payload();
      }
    }
    throw new DeviceException(otherwise);
  }

  @Override
  public void poll(SampleSink sink) throws IOException {
    if (!begun) {
      begun = true;
      sink.begin(
          new StreamInfo(
              "the Myo " + address,
              StreamInfo.unnamed(CHANNELS),
              RATE_HZ,
              "",
              Set.of(StreamInfo.Trait.RING, StreamInfo.Trait.RAW)));
    }
    unread.addAll(dongle.read());
    for (BgapiLink.Packet packet; (packet = unread.poll()) != null; ) {
      ByteBuffer payload = packet.payload();
      if (!packet.event() || payload.limit() < 3 || payload.get(0) != connection) {
        continue;
      }
      if (packet.code() == EVENT_DISCONNECTED) {
        connection = -1;
        throw new DeviceException(silenceAdvice());
      }
      if (packet.code() == EVENT_ATTRIBUTE_VALUE) {
        decode(payload, sink);
      }
    }
  }

  /** A value: the connection, the handle, a type, a length, and two samples of signed bytes. */
  private void decode(ByteBuffer value, SampleSink sink) {
    int turn = EMG_HANDLES.indexOf((int) value.getShort(1));
    if (turn < 0) {
      return;
    }
    if (value.limit() != 5 + 2 * CHANNELS) {
      sink.garbled(1);
      return;
    }
    int skipped = lastTurn < 0 ? 0 : Math.floorMod(turn - lastTurn - 1, EMG_HANDLES.size());
    lastTurn = turn;
    if (skipped > 0) {
      sink.missing(2L * skipped);
    }
    for (int from = 5; from < value.limit(); from += CHANNELS) {
      for (int c = 0; c < CHANNELS; c++) {
        sample[c] = value.get(from + c);
      }
      sink.sample(sample);
    }
  }

  @Override
  public String silenceAdvice() {
    return "the Myo " + address + " does not answer; bring it nearer to the dongle, or charge it";
  }

  @Override
  public void close() {
    try (dongle) {
      if (connection >= 0) {
        write(COMMAND_HANDLE, NORMAL_SLEEP);
        call(CONNECTION_DISCONNECT, connection);
      }
    } catch (IOException gone) {
      // The next start disconnects it.
    }
  }
}
