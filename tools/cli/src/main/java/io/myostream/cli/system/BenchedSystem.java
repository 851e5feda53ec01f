package io.myostream.cli.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.benchmarks.process.Probe;
import io.myostream.benchmarks.system.Launcher;
import io.myostream.benchmarks.system.SystemUnderTest;
import io.myostream.cli.client.Api;
import io.myostream.schemas.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A temporary system for a benchmark, which keeps its live topics for a minute only. */
final class BenchedSystem implements SystemUnderTest, AutoCloseable {
  /**
   * All of it is resident from the start. So it never stalls to grow, and any growth of the process
   * is outside it.
   */
  static final List<String> FIXED_HEAP = List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch");

  /** Runs the broker and the services in processes of their own. */
  static final Launcher APART =
      new Launcher() {
        @Override
        public SystemUnderTest broker() throws IOException {
          return part("broker", null);
        }

        @Override
        public SystemUnderTest services(SystemUnderTest broker) throws IOException {
          return part(broker.kafka(), broker.kafka());
        }

        @Override
        public List<String> java() {
          return LocalSystem.java(
              Stream.concat(Stream.of(LocalSystem.VECTORS), FIXED_HEAP.stream()).toList());
        }
      };

  private final Probe probe = new Probe();
  private final @Nullable String outsideKafka;
  private LocalSystem system;
  private Api api;

  BenchedSystem(List<String> jvmOptions) throws IOException {
    this(jvmOptions, null);
  }

  private BenchedSystem(List<String> jvmOptions, @Nullable String outsideKafka) throws IOException {
    this.outsideKafka = outsideKafka;
    List<String> options = new ArrayList<>(List.of(LocalSystem.VECTORS, probe.jvmOption()));
    options.addAll(jvmOptions);
    Stream.of(Topic.FRAMES, Topic.WINDOWS, Topic.GESTURES)
        .forEach(topic -> options.add("-Dmyostream.topics.retention." + topic.shortName() + "=1m"));
    system = LocalSystem.launchTemporary(options);
    system.awaitReady();
    api = new Api(system.url(), null);
  }

  /** Its sessions last through the other pipelines' turns. */
  private static BenchedSystem part(String part, @Nullable String outsideKafka) throws IOException {
    return new BenchedSystem(
        Stream.concat(
                FIXED_HEAP.stream(),
                Stream.of(
                    "-Dmyostream.standalone.part=" + part, "-Dmyostream.window.session-timeout=3m"))
            .toList(),
        outsideKafka);
  }

  @Override
  public Probe probe() {
    return probe;
  }

  @Override
  public String url() {
    return system.url();
  }

  @Override
  public String kafka() {
    return outsideKafka == null ? system.kafka() : outsideKafka;
  }

  @Override
  public Path folder() {
    return system.folder();
  }

  @Override
  public ProcessHandle process() {
    return system.process();
  }

  @Override
  public String metrics() {
    try (InputStream page = URI.create(system.url() + "/q/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String publish(byte[] onnx, String subject) {
    return api.send("POST", "models?subject=" + Api.escape(subject), onnx).path("id").asText();
  }

  @Override
  public Duration restart() {
    try {
      system = system.restart();
      long launched = System.nanoTime();
      system.awaitReady();
      api = new Api(system.url(), null);
      return Duration.ofNanos(System.nanoTime() - launched);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    system.close();
    probe.close();
  }
}
