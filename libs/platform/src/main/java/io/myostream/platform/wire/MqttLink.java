package io.myostream.platform.wire;

import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.net.URI;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection to an MQTT broker that comes back by itself. */
public final class MqttLink implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MqttLink.class);
  private static final long RETRY_MILLIS = 1000;
  private static final int MAX_MESSAGE_BYTES = 4 << 20;
  private static final int MAX_UNACKNOWLEDGED = 10_000;
  private static final int KEEP_ALIVE_SECONDS = 5;

  private final Vertx vertx;
  private final URI broker;
  private final MqttClientOptions options;
  private final Function<MqttClient, Consumer<Boolean>> prepare;
  private volatile @Nullable MqttClient client;
  private volatile boolean closed;
  private volatile boolean warned;

  /**
   * Starts connecting.
   *
   * @param keepsSession whether the broker should keep messages for it while it is away
   * @param prepare gets each new client before it connects. What it returns is told, once
   *     connected, whether the broker had kept a session.
   */
  public MqttLink(
      Vertx vertx,
      MqttSettings settings,
      String job,
      boolean keepsSession,
      Function<MqttClient, Consumer<Boolean>> prepare) {
    String url = settings.url().orElseThrow();
    if (!url.matches("mqtts?://[\\w.\\-\\[\\]:]+/?")) {
      throw new IllegalArgumentException(
          "myostream.mqtt.url must be an address such as mqtt://host:1883, with no user in it");
    }
    this.vertx = vertx;
    this.prepare = prepare;

    broker = URI.create(url);
    options =
        new MqttClientOptions()
            .setCleanSession(!keepsSession)
            .setMaxMessageSize(MAX_MESSAGE_BYTES)
            .setMaxInflightQueue(MAX_UNACKNOWLEDGED)
            .setKeepAliveInterval(KEEP_ALIVE_SECONDS)
            .setClientId(
                settings.prefix()
                    + "-"
                    + job
                    + "-"
                    + (keepsSession ? settings.replica() : UUID.randomUUID()))
            .setUsername(settings.username().orElse(null))
            .setPassword(settings.password().orElse(null))
            .setSsl(url.startsWith("mqtts"));
    options.setHostnameVerificationAlgorithm("HTTPS");
    options.setAutoAck(false);
    connect();
  }

  /** A device's id as one level of a topic. Only what MQTT gives a meaning is escaped. */
  public static String level(String deviceId) {
    return deviceId.replace("%", "%25").replace("/", "%2F").replace("+", "%2B").replace("#", "%23");
  }

  private void connect() {
    if (closed) {
      return;
    }
    MqttClient next = MqttClient.create(vertx, options);
    Consumer<Boolean> connected = prepare.apply(next);
    next.connect(
            broker.getPort() >= 0
                ? broker.getPort()
                : options.isSsl()
                    ? MqttClientOptions.DEFAULT_TSL_PORT
                    : MqttClientOptions.DEFAULT_PORT,
            broker.getHost())
        .onFailure(failure -> retry(String.valueOf(failure.getMessage())))
        .onSuccess(
            accepted -> {
              LOG.infof("Connected to %s", broker);
              warned = false;
              next.closeHandler(unused -> retry("the connection closed"));
              client = next;
              connected.accept(accepted.isSessionPresent());
            });
  }

  private void retry(String why) {
    client = null;
    if (!closed) {
      if (!warned) {
        LOG.warnf("Cannot use %s, and will keep trying: %s", broker, why);
      }
      warned = true;
      vertx.setTimer(RETRY_MILLIS, timer -> connect());
    }
  }

  /** The client, while it is connected. */
  public Optional<MqttClient> client() {
    return Optional.ofNullable(client);
  }

  /** Drops the connection, so that the broker sends again what has not been acknowledged. */
  public void reconnect(MqttClient dropped) {
    if (dropped.equals(client)) {
      dropped.closeHandler(null);
      retry("it must wait for Kafka");
      dropped.disconnect();
    }
  }

  @Override
  public void close() {
    closed = true;
    client().ifPresent(MqttClient::disconnect);
  }
}
