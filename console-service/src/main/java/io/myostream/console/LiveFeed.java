package io.myostream.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.access.Peer;
import io.myostream.platform.access.Sockets;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.kafka.TopicTailer;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The WebSocket that follows one device. A client that falls behind misses messages, then is
 * dropped.
 */
@Singleton
final class LiveFeed {
  /** Each has a consumer and a thread of its own. */
  private static final int MAX_SOCKETS = 64;

  /** Waiting for the event loop after every message would cost two thread switches for each. */
  private static final int MAX_HANDED_OVER = 64;

  private static final int QUEUE_BYTES = 256 << 10;
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration TICK = Duration.ofSeconds(1);

  /** Comes every second, so that a client can tell a silent device from a dead connection. */
  public record Tick(String type, long serverMicros) {}

  private final Cluster cluster;
  private final Table<DeviceStatus> statuses;
  private final WireFormat wire;
  private final ObjectMapper json;
  private final Counter dropped;
  private final Outputs outputs;
  private final Supervisor supervisor;
  private final FeedClients clients;

  LiveFeed(
      Supervisor supervisor,
      Outputs outputs,
      Cluster cluster,
      Table<DeviceStatus> statuses,
      WireFormat wire,
      ObjectMapper json,
      MeterRegistry metrics) {
    this.supervisor = supervisor;
    this.outputs = outputs;
    this.cluster = cluster;
    this.statuses = statuses;
    this.wire = wire;
    this.json = json;
    dropped = metrics.counter("myostream.console.dropped.messages");
    clients = new FeedClients(supervisor, TICK);
    metrics.gauge("myostream.console.sockets", clients, FeedClients::size);
  }

  void install(@Observes Router router) {
    Sockets.serve(
        router,
        "/api/v1/live",
        MAX_SOCKETS,
        peer -> {
          Client client = new Client(peer);
          clients.add(client);
          return () -> clients.remove(client);
        });
  }

  /** Only the thread that ticks it starts and stops its tailer. */
  private final class Client implements FeedClients.Client {
    private final ServerWebSocket socket;
    private final Peer peer;
    private final String deviceId;
    private final Semaphore handedOver = new Semaphore(MAX_HANDED_OVER);
    private @Nullable TopicTailer tailer;
    private int partition = -1;
    private volatile Instant writableAt = Instant.now();

    Client(Peer peer) {
      this.peer = peer;
      socket = peer.socket().setWriteQueueMaxSize(QUEUE_BYTES);
      deviceId =
          new QueryStringDecoder(socket.uri())
              .parameters()
              .getOrDefault("device", List.of(""))
              .get(0);
    }

    @Override
    public void tick() {
      if (Instant.now().isAfter(writableAt.plus(TIMEOUT))) {
        peer.drop();
      } else if (peer.staysValid()) {
        follow();
        send(new Tick("tick", Micros.now()));
      }
    }

    private void follow() {
      int wanted =
          statuses
              .get(deviceId)
              .map(DeviceStatus::getPartition)
              .filter(known -> known >= 0)
              .orElse(cluster.partitionOf(Topic.FRAMES, deviceId).partition());
      if (wanted == partition || deviceId.isEmpty()) {
        return;
      }
      stop();
      SignalView view = new SignalView(this::send);
      tailer =
          TopicTailer.fromNow(
              cluster,
              Stream.concat(
                      Stream.of(new TopicPartition(cluster.name(Topic.FRAMES), wanted)),
                      Outputs.TOPICS.stream().map(topic -> cluster.partitionOf(topic, deviceId)))
                  .toList(),
              record -> {
                if (!deviceId.equals(record.key())) {
                  return;
                }
                if (record.topic().equals(cluster.name(Topic.FRAMES))) {
                  view.accept(wire.frame(record.value()));
                } else {
                  outputs.any(record).get().ifPresent(this::send);
                }
              });
      partition = wanted;
    }

    /** Waits if the event loop is far behind, so that few messages pile up before the queue. */
    private void send(Object message) {
      if (socket.isClosed()) {
        return;
      }
      try {
        if (!handedOver.tryAcquire(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
          peer.drop();
          return;
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      peer.onItsLoop(
          () -> {
            supervisor.guard(FeedClients.NAME, () -> write(message));
            handedOver.release();
          });
    }

    private void write(Object message) {
      if (socket.isClosed() || socket.writeQueueFull()) {
        dropped.increment();
      } else {
        writableAt = Instant.now();
        socket.writeTextMessage(json.valueToTree(message).toString());
      }
    }

    @Override
    public void stop() {
      if (tailer != null) {
        tailer.close();
      }
    }
  }

  @PreDestroy
  void close() {
    clients.close();
  }
}
