package io.myostream.systemtests;

import io.myostream.standalone.EmbeddedBroker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A packaged service, running as a process of its own. */
record Service(String name, Map<String, String> environment, Program program, Http http)
    implements AutoCloseable {
  /** Keeps ingest-service from answering 503 only because the machine is busy. */
  static final Map<String, String> SLOW_KAFKA = Map.of("MYOSTREAM_INGEST_PATIENCE", "30s");

  static Service start(String name, Topics broker) {
    return start(name, Map.of("KAFKA_BOOTSTRAP_SERVERS", broker.address()));
  }

  /** On a free port, unless the environment names one. */
  static Service start(String name, Map<String, String> settings) {
    Map<String, String> environment = new HashMap<>(settings);
    environment.putIfAbsent(
        "QUARKUS_HTTP_PORT", String.valueOf(Program.unchecked(EmbeddedBroker::freePort)));
    environment.putIfAbsent("MYOSTREAM_TOPICS_PARTITIONS", "3");
    Program program =
        new Program(
            environment,
            List.of(
                Program.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-jar",
                Program.ROOT
                    .resolve(name + "-service/target/quarkus-app/quarkus-run.jar")
                    .toString()));
    return new Service(
        name,
        environment,
        program,
        new Http("http://127.0.0.1:" + environment.get("QUARKUS_HTTP_PORT")));
  }

  Service ready() {
    program.awaitThat(http::isReady);
    return this;
  }

  /** Kills it, and starts another in its place at once. */
  Service crash() {
    program.kill();
    return start(name, environment);
  }

  @Override
  public void close() {
    program.close();
  }
}
