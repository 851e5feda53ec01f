package io.myostream.learning.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.signal.Sha256;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcomes of finished trials, in a file, so that work that was stopped can go on. An outcome
 * is found by a digest of all that it depends on, the data included. Safe for threads.
 */
public final class Journal {
  private static final String HEADER = "myostream trials 1";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final @Nullable Path file;
  private final Map<String, Outcome> outcomes = new ConcurrentHashMap<>();

  private final Map<String, Long> spentMillis = new ConcurrentHashMap<>();

  /** A trial's outcome or, without one, how much of its time budget a search has used. */
  private record Line(String key, @Nullable Outcome outcome, long spentMillis) {}

  private Journal(@Nullable Path file) {
    this.file = file;
  }

  /** One that is forgotten with the program. */
  public static Journal inMemory() {
    return new Journal(null);
  }

  /** Reads a journal, or starts it. It refuses to write to any other file. */
  public static Journal open(Path file) throws IOException {
    Journal journal = new Journal(file);
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.writeString(file, HEADER);
    }
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      if (!HEADER.equals(lines.readLine())) {
        throw new IllegalArgumentException(
            file + " is not a journal of trials that this release reads; name a new file");
      }
      lines.lines().flatMap(Journal::parse).forEach(journal::remember);
    }
    return journal;
  }

  /** A line that a crash cut short costs only its own trial, which is run again. */
  private static Stream<Line> parse(String text) {
    try {
      JsonNode line = JSON.readTree(text);
      if (line.path("outcome") instanceof ObjectNode outcome) {
        // The first release wrote none.
        outcome.putIfAbsent("folds", outcome.arrayNode());
      }
      return line.isObject()
          ? Stream.of(
              JSON.readerFor(Line.class)
                  .with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                  .treeToValue(line, Line.class))
          : Stream.empty();
    } catch (JsonProcessingException e) {
      return Stream.empty();
    }
  }

  /** How many outcomes it holds. A trial has one for each validation fold. */
  public int size() {
    return outcomes.size();
  }

  Optional<Outcome> find(String key) {
    return Optional.ofNullable(outcomes.get(key));
  }

  void add(String key, Outcome outcome) {
    append(new Line(key, outcome, 0));
  }

  Duration spent(String key) {
    return Duration.ofMillis(spentMillis.getOrDefault(key, 0L));
  }

  void spend(String key, Duration total) {
    append(new Line(key, null, total.toMillis()));
  }

  /** A digest of everything that an entry depends on. */
  static String key(Object... parts) {
    return Sha256.of(Arrays.toString(parts).getBytes(UTF_8));
  }

  private void remember(Line line) {
    Outcome outcome = line.outcome();
    if (outcome == null) {
      spentMillis.put(line.key(), line.spentMillis());
    } else {
      outcomes.put(line.key(), outcome);
    }
  }

  private synchronized void append(Line line) {
    remember(line);
    try {
      if (file != null) {
        Files.writeString(file, "\n" + JSON.writeValueAsString(line), StandardOpenOption.APPEND);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
