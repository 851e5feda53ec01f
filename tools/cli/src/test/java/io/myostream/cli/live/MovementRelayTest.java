package io.myostream.cli.live;

import static io.myostream.cli.live.MovementRelay.REST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.client.ServerClock;
import io.myostream.cli.terminal.Output;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class MovementRelayTest {
  private static final long SIGNAL = 1_700_000_000_000_000L;
  private static final String FIST = "2 0.5\n";

  private final List<String> sent = new ArrayList<>();
  private final AtomicLong now = new AtomicLong(SIGNAL);
  private final MovementRelay relay = new MovementRelay(sent::add, now::get);

  /** A movement whose signal had waited for 300 ms when the broker stored it. */
  private static ObjectNode fist(String device) {
    return Output.object()
        .put("deviceId", device)
        .put("gestureIndex", 2)
        .put("intensity", 0.5)
        .put("receivedAtMicros", SIGNAL + 300_000)
        .put("delayMicros", 300_000)
        .put("decidedAtMicros", SIGNAL + 440_000);
  }

  private void at(long millisAfterTheSignal) {
    now.set(SIGNAL + 1000 * millisAfterTheSignal);
    relay.check(10_000);
  }

  @Test
  void aMovementEndsBeforeItsSignalIsHalfASecondOld() {
    at(450);
    relay.accept(fist("arm"));
    at(489);
    assertThat(sent).containsExactly(FIST);
    at(490);
    at(900);
    assertThat(sent).containsExactly(FIST, REST);
  }

  @Test
  void aMovementThatComesTooLateIsRest() {
    at(500);

    assertThat(relay.accept(fist("arm"))).isFalse();
    assertThat(sent).containsExactly(REST);
  }

  @Test
  void aDevicesLongerLimitNeverLengthensTheHold() {
    at(800);
    relay.accept(fist("arm").put("expiresAtMicros", SIGNAL + 60_000_000));
    at(1289);
    assertThat(sent).containsExactly(FIST);
    at(1290);
    assertThat(sent).containsExactly(FIST, REST);
  }

  @Test
  void itKeepsToOneDeviceAndEndsAtRest() {
    relay.accept(fist("arm"));
    relay.accept(fist("other").put("gestureIndex", 3));
    relay.stop();

    assertThat(sent).containsExactly(FIST, REST);
  }

  @Test
  void aBacklogDoesNotSetTheServersClockBack() {
    AtomicLong nanos = new AtomicLong(-5);
    ServerClock clock = new ServerClock(nanos::get);
    clock.observe(SIGNAL);

    nanos.addAndGet(2_000_000_000);
    clock.observe(SIGNAL + 100_000);
    assertThat(clock.nowMicros()).isCloseTo(SIGNAL + 2_000_000, within(1000L));

    clock.observe(SIGNAL + 2_050_000);
    assertThat(clock.nowMicros()).isEqualTo(SIGNAL + 2_050_000);
  }

  @Test
  void restIsSentEvenIfTheCommandDoesNothingMore() throws IOException {
    try (DatagramSocket robot = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        UdpOutput output = new UdpOutput("127.0.0.1:" + robot.getLocalPort(), now::get)) {
      robot.setSoTimeout(60_000);
      output.accept(fist("arm"));
      now.addAndGet(500_000);

      for (String expected : List.of(FIST, REST)) {
        DatagramPacket packet = new DatagramPacket(new byte[64], 64);
        robot.receive(packet);
        assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8)).isEqualTo(expected);
      }
    }
  }
}
