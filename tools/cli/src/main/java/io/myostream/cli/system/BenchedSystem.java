package io.myostream.cli.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.benchmarks.system.SystemUnderTest;
import io.myostream.cli.client.Api;
import io.myostream.schemas.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** A temporary system for a benchmark, which keeps its live topics for a minute only. */
final class BenchedSystem implements SystemUnderTest, AutoCloseable {
  private LocalSystem system;
  private Api api;

  BenchedSystem(String... jvmOptions) throws IOException {
    system =
        LocalSystem.launchTemporary(
            Stream.concat(
                    Stream.concat(Stream.of(LocalSystem.VECTORS), Stream.of(jvmOptions)),
                    Stream.of(Topic.FRAMES, Topic.WINDOWS, Topic.GESTURES)
                        .map(topic -> "-Dmyostream.topics.retention." + topic.shortName() + "=1m"))
                .toList());
    system.awaitReady();
    api = new Api(system.url(), null);
  }

  @Override
  public String url() {
    return system.url();
  }

  @Override
  public String kafka() {
    return system.kafka();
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
  }
}
