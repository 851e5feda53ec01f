package io.myostream.systemtests;

import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.kafka.KafkaContainer;

/** A real broker: embedded, or in a container under {@code -Dkafka=container}. */
final class Broker extends Topics {
  private final AutoCloseable server;

  private Broker(AutoCloseable server, String address) {
    super(Map.of("bootstrap.servers", address));
    this.server = server;
  }

  static Broker start(Path folder) throws Exception {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    if ("container".equals(System.getProperty("kafka"))) {
      KafkaContainer container = new KafkaContainer("apache/kafka:4.1.2");
      container.start();
      return new Broker(container, container.getBootstrapServers());
    }
    EmbeddedBroker embedded = new EmbeddedBroker(folder, EmbeddedBroker.freePort());
    return new Broker(embedded, embedded.address());
  }

  @Override
  public void close() throws Exception {
    super.close();
    server.close();
  }
}
