package io.myostream.platform.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Supervisor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MqttLinkTest {
  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final List<Socket> clients = new ArrayList<>();

  @AfterEach
  void stop() throws IOException {
    supervisor.close();
    for (Socket client : clients) {
      client.close();
    }
  }

  private MqttLink link(String url, Runnable onMessage) {
    return link(TestSettings.mqtt(url), onMessage, host -> InetAddress.getLoopbackAddress());
  }

  private MqttLink link(MqttSettings settings, Runnable onMessage, MqttLink.Resolver resolver) {
    return new MqttLink(
        settings,
        new MqttLink.Purpose("test", true, Duration.ofMinutes(1)),
        supervisor,
        metrics,
        connection ->
            new MqttConnection.Listener() {
              @Override
              public CompletableFuture<?> opened(boolean sessionPresent) {
                return CompletableFuture.completedFuture(true);
              }

              @Override
              public void received(MqttConnection.Message message) {
                onMessage.run();
              }
            },
        resolver);
  }

  /** Takes a connection as a broker would, and sends these packets after its CONNACK. */
  private void accept(ServerSocket broker, String hex) throws IOException {
    Socket client = broker.accept();
    clients.add(client);
    byte[] header = client.getInputStream().readNBytes(2);
    assertThat(client.getInputStream().readNBytes(header[1])).asString().endsWith("emg-test-one");
    client.getOutputStream().write(HexFormat.of().parseHex("20020000" + hex));
  }

  @ParameterizedTest
  @EnumSource
  void aCallbackThatFailsIsCountedAndTheLinkComesBack(Fault fault) throws IOException {
    try (ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      broker.setSoTimeout(60_000);
      MqttLink link =
          link(
              "mqtt://127.0.0.1:" + broker.getLocalPort(),
              () -> fault.strike(supervisor, "mqtt-test"));
      try (link) {
        accept(broker, "3003000174");
        accept(broker, "");

        Eventually.holds(
            () -> assertThat(metrics.get("myostream.mqtt.connected").gauge().value()).isOne());
        assertThat(metrics.counter("myostream.loop.errors", "loop", "mqtt-test").count())
            .isPositive();
        assertThat(metrics.counter("myostream.loop.restarts", "loop", "mqtt-test").count()).isOne();
        assertThat(exits).isEmpty();
      }
    }
  }

  @Test
  void aPasswordInTheAddressIsRefusedWithoutBeingRepeated() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> link("mqtt://me:secret@127.0.0.1", () -> {}))
        .withMessageNotContaining("secret");
  }

  @Test
  void aLookupWaitsOffTheWatchedThreadAndAFailedOneIsTriedAgain() throws IOException {
    CompletableFuture<Void> answer = new CompletableFuture<>();
    List<String> asked = new CopyOnWriteArrayList<>();
    List<String> threads = new CopyOnWriteArrayList<>();
    MqttLink.Resolver resolver =
        host -> {
          threads.add(Thread.currentThread().getName());
          asked.add(host);
          if (asked.size() == 1) {
            // Like a real lookup, this ignores interrupts.
            answer.join();
            throw new UnknownHostException(host);
          }
          return InetAddress.getLoopbackAddress();
        };
    try (ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      broker.setSoTimeout(60_000);
      MqttLink link =
          link(TestSettings.mqtt("mqtt://localhost:" + broker.getLocalPort()), () -> {}, resolver);
      try (link) {
        Eventually.holds(() -> assertThat(asked).hasSize(1));
        assertThat(threads).singleElement().asString().startsWith("mqtt-test-lookup");
        answer.complete(null);
        accept(broker, "");

        assertThat(asked).containsExactly("localhost", "localhost");
        assertThat(exits).isEmpty();
      }
    }
  }

  @Test
  void aPasswordWithoutAUserNameIsLeftOut() throws IOException {
    try (ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      broker.setSoTimeout(60_000);
      MqttLink link =
          link(
              TestSettings.mqtt("mqtt://127.0.0.1:" + broker.getLocalPort(), Optional.of("secret")),
              () -> {},
              host -> InetAddress.getLoopbackAddress());
      try (link) {
        // A password would follow the client id, with which this expects CONNECT to end.
        accept(broker, "");

        Eventually.holds(
            () -> assertThat(metrics.get("myostream.mqtt.connected").gauge().value()).isOne());
      }
    }
  }
}
