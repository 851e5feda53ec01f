package io.myostream.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A single-node Kafka broker in this JVM. It listens on loopback, and keeps its data in a folder.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final String address;

  /** Starts it, formatting the folder if that is new. */
  public EmbeddedBroker(Path folder, int port) throws Exception {
    this(folder, port, Map.of());
  }

  /** The same with further broker settings. The clients' listener is named CLIENTS. */
  public EmbeddedBroker(Path folder, int port, Map<String, String> more) throws Exception {
    String logs = folder.toAbsolutePath().toString();
    if (logs.contains(",")) {
      throw new IllegalArgumentException(
          "Kafka cannot use a folder with a comma in its path, as "
              + logs
              + " has; choose another");
    }
    if (!Files.exists(folder.resolve("meta.properties"))) {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName(CONTROLLER)
          .setMetadataLogDirectory(logs)
          .addDirectory(logs)
          .run();
    }
    address = "127.0.0.1:" + port;
    Properties settings = settings(logs, address, "127.0.0.1:" + freePort());
    settings.putAll(more);
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    server.startup();
  }

  private static Properties settings(String logs, String address, String controller) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", logs);
    settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENTS");
    settings.put("listeners", "CLIENTS://" + address + "," + CONTROLLER + "://" + controller);
    settings.put("advertised.listeners", "CLIENTS://" + address);
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE + "@" + controller);
    settings.put("auto.create.topics.enable", "false");
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    // There is nobody to wait for: no other broker, and one member to each group.
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("broker.session.timeout.ms", "3000");

    // Lets a replica take over from a killed one in about two seconds.
    settings.put("group.min.session.timeout.ms", "1500");
    // The defaults are sized for a machine of its own.
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "2");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    settings.put("log.retention.check.interval.ms", "30000");
    settings.put("log.segment.bytes", String.valueOf(128 << 20));
    settings.put("log.index.size.max.bytes", String.valueOf(1 << 20));
    return settings;
  }

  /** A loopback port that is free just now. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Its host and port, as clients take them. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
