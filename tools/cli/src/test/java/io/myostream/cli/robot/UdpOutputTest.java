package io.myostream.cli.robot;

import static io.myostream.cli.robot.Outputs.START_MICROS;
import static io.myostream.cli.robot.Outputs.fist;
import static io.myostream.cli.robot.Outputs.motion;
import static io.myostream.cli.robot.Outputs.snap;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UdpOutputTest {
  private static final String FIST = "2 0.5\n";
  private static final String REST = "-1 0\n";

  private final AtomicLong now = new AtomicLong(START_MICROS);
  private final DatagramSocket robot = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final UdpOutput output = new UdpOutput("127.0.0.1:" + robot.getLocalPort(), now::get);

  UdpOutputTest() throws IOException {
    robot.setSoTimeout(60_000);
  }

  @AfterEach
  void close() {
    output.close();
    robot.close();
  }

  private void assertReceived(String... texts) throws IOException {
    for (String expected : texts) {
      DatagramPacket packet = new DatagramPacket(new byte[256], 256);
      robot.receive(packet);
      assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8)).isEqualTo(expected);
    }
  }

  @Test
  void restIsSentEvenIfTheCommandDoesNothingMore() throws IOException {
    output.accept(fist(0).without("type"));
    output.accept(motion(0, 1, 0.5));
    now.addAndGet(500_000);

    assertReceived(FIST, "position hand 0.500\nspeed wrist 1.000\n", REST, "speed wrist 0.000\n");
  }

  @Test
  void aMovementThatComesTooLateIsRest() throws IOException {
    now.addAndGet(500_000);

    assertThat(output.accept(fist(0))).isFalse();
    assertReceived(REST);
  }

  @Test
  void itKeepsToOneDeviceSendsAnEventOnceAndEndsAtRest() throws IOException {
    output.accept(fist(0));
    output.accept(fist(40).put("deviceId", "other").put("gestureIndex", 3));
    output.accept(snap(0));
    output.accept(snap(0));
    output.close();

    assertReceived(FIST, "event snap 0.750\n", REST);
  }
}
