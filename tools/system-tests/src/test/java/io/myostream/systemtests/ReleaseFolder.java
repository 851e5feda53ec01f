package io.myostream.systemtests;

import static io.myostream.systemtests.Tools.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.classifier.Classifier;
import io.myostream.recordings.NaturalOrder;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.SignalPath;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a release stored, with a system running on it. {@link AddRelease} writes such a folder, and
 * {@link ReleaseIT} opens it with today's code.
 *
 * <ul>
 *   <li>{@code data}: the data folder of {@code up}
 *   <li>{@code tokens.json}, {@code journal.trials}, and {@code dataset} with its manifest
 *   <li>{@code probe.f32}: a signal. A live session had taken its first half when the system
 *       stopped.
 *   <li>{@code expected.json}: what the release itself answered and computed
 *   <li>{@code helm}: its chart, to upgrade from
 * </ul>
 */
final class ReleaseFolder implements AutoCloseable {
  static final Path RELEASED = Path.of("src/test/resources/released").toAbsolutePath();
  static final String SUBJECT = "ada";
  static final String DEVICE = "arm";
  static final String SESSION = "unfinished";
  static final int CHANNELS = 4;
  static final double RATE_HZ = 200;

  private final Path folder;
  private final JsonNode expected;
  private final Program up;
  private final JsonNode announcement;
  private final Topics topics;

  /** Starts a system on a folder. {@code expected} has at least the operator's token. */
  ReleaseFolder(Path folder, JsonNode expected) {
    this.folder = folder;
    this.expected = expected;
    up =
        new Program(
            // The stored session must be there for its test, on any date and however slow the
            // machine.
            Map.of(
                "MYOSTREAM_WINDOW_SESSION_TIMEOUT",
                "36500d",
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1"),
            Stream.concat(
                    Stream.of(Program.ROOT.resolve("tools/cli/src/dist/bin/myostream")),
                    Stream.of(
                        words(
                            "up --json --port 0 --kafka-port 0 --data-dir",
                            file("data"),
                            "--tokens",
                            file("tokens.json"))))
                .map(String::valueOf)
                .toList());
    up.awaitThat(() -> up.out().strip().endsWith("}"));
    announcement = Program.unchecked(() -> Program.JSON.readTree(up.out()));
    topics = new Topics(Map.of("bootstrap.servers", announcement.path("kafka").asText()));
  }

  /** Every release's archive, the latest last. */
  static List<Path> archives() throws IOException {
    try (Stream<Path> files = Files.list(RELEASED)) {
      return files
          .filter(file -> file.toString().endsWith(".tar.gz"))
          .sorted(Comparator.comparing(Path::toString, NaturalOrder.INSTANCE))
          .toList();
    }
  }

  /** Unpacks a release's archive into a folder, and starts a system on it. */
  static ReleaseFolder open(Path archive, Path folder) throws IOException {
    Tools.SYSTEM.run("tar -xzf", archive, "-C", folder);
    return new ReleaseFolder(
        folder, Program.JSON.readTree(folder.resolve("expected.json").toFile()));
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  JsonNode expected(String pointer) {
    return expected.requiredAt(pointer);
  }

  /** What {@code up} printed when it was ready. */
  JsonNode announcement() {
    return announcement;
  }

  Topics topics() {
    return topics;
  }

  Http http() {
    return new Http(announcement.path("api").asText(), expected("/token").asText());
  }

  /** Runs a command against the system, with --json. */
  JsonNode json(String line, Object... more) {
    return Command.json(
        Stream.concat(
                Stream.of(words(line, more)),
                Stream.of("--server", http().url(), "--token", http().token()))
            .toArray());
  }

  /** The search that the journal holds. */
  JsonNode searchWithJournal() {
    return Command.json(
        words(
            "search --model lda --strategy grid --trials 3 --subject " + SUBJECT + " --journal",
            file("journal.trials"),
            file("dataset")));
  }

  byte[] download(String path) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(http().url() + "/api/v1/" + path))
            .header("Authorization", "Bearer " + http().token())
            .build();
    HttpResponse<byte[]> reply =
        Program.unchecked(() -> Http.CLIENT.send(request, HttpResponse.BodyHandlers.ofByteArray()));
    assertThat(reply.statusCode()).as(path).isEqualTo(200);
    return reply.body();
  }

  Signal probe() {
    return Signal.fromBytes(
        ByteBuffer.wrap(Program.unchecked(() -> Files.readAllBytes(file("probe.f32")))), CHANNELS);
  }

  /** Sends part of a signal as one frame of the device. */
  void send(String session, Signal signal, int from, int to) {
    topics.publish(
        Topic.FRAMES,
        DEVICE,
        Armband.frame(DEVICE, session, from, signal.slice(from, to), RATE_HZ, 0));
  }

  /** Each gesture's probability under a stored model, by the end sample of the probe's windows. */
  Map<Long, Map<String, Float>> probabilities(String modelId) {
    Map<Long, Map<String, Float>> byEndSample = new TreeMap<>();
    try (Classifier classifier = Classifier.load(download("models/" + modelId + "/file"))) {
      float[] tensor = new float[classifier.tensorSize()];
      new SignalPath(classifier.recipe())
          .push(
              probe(),
              (end, window) -> {
                classifier.recipe().extractor().extract(window, tensor, 0);
                float[] values = classifier.classify(1, (index, input) -> input.put(tensor))[0];
                Map<String, Float> named = new TreeMap<>();
                classifier.card().gestures().forEach(name -> named.put(name, values[named.size()]));
                byEndSample.put(end, named);
              });
    }
    return byEndSample;
  }

  @Override
  public void close() throws Exception {
    topics.close();
    up.close();
  }
}
