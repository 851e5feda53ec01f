package io.myostream.recordings.dataset;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.myostream.recordings.Manifest;
import io.myostream.recordings.table.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads manifests, and explains what is wrong with one. */
public final class Manifests {
  /** The manifest's name within a dataset folder. */
  public static final String FILE_NAME = "dataset.yaml";

  private static final ObjectMapper YAML =
      YAMLMapper.builder()
          .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private Manifests() {}

  /** A manifest of these keys alone, as options give them for a single file. */
  public static Manifest of(Map<String, ?> keys) {
    return bind(YAML.valueToTree(keys), "");
  }

  static void write(Path file, Map<String, ?> keys) throws IOException {
    YAML.writeValue(file.toFile(), keys);
  }

  static String text(Map<String, ?> keys) {
    try {
      return YAML.writeValueAsString(keys).replaceFirst("^---\\R", "");
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A guess must not stand in for a manifest that an editor saved under another name. */
  static void refuseMisnamed(Path folder) {
    for (String name :
        List.of(
            "dataset.yml", "dataset.yaml.txt", "dataset.yml.txt", "Dataset.yaml", "dataset.YAML")) {
      if (Files.isRegularFile(folder.resolve(name))) {
        throw new IllegalArgumentException(
            folder + " has no " + FILE_NAME + ", but a file " + name + "; rename that");
      }
    }
  }

  /** The manifest in a file, with some of its keys overridden. */
  static Manifest read(Path file, Map<String, ?> overrides) {
    try (Reader text = TextFile.of(file, null).open();
        JsonParser parser = YAML.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException(
            file
                + " must hold keys and values, such as files: \"{subject}/{gesture}.csv\""
                + YamlFaults.slip(file).map(slip -> "; " + slip).orElse(""));
      }
      ObjectNode keys = (ObjectNode) asWritten(parser);
      JsonNode listed = keys.path("targets");
      keys.setAll(YAML.<ObjectNode>valueToTree(overrides));
      Manifest manifest = bind(keys, file + ": ");
      // A target of the manifest's that an option passes over must not become a channel.
      List<String> ignored = new ArrayList<>(manifest.ignoreColumns());
      for (JsonNode target : listed.isTextual() ? List.of(listed) : listed) {
        if (target.isTextual() && !manifest.targets().contains(target.asText().strip())) {
          ignored.add(target.asText());
        }
      }
      return manifest.withTargets(manifest.targets(), ignored);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(file + YamlFaults.explain(file, e), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Keeps every scalar as its text. YAML would make 010 a number and a gesture named "no" false.
   */
  private static JsonNode asWritten(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      ObjectNode object = YAML.createObjectNode();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        parser.nextToken();
        object.set(key, asWritten(parser));
      }
      return object;
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      ArrayNode array = YAML.createArrayNode();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(asWritten(parser));
      }
      return array;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL
        ? NullNode.getInstance()
        : TextNode.valueOf(parser.getText());
  }

  private static Manifest bind(ObjectNode keys, String origin) {
    try {
      return YAML.treeToValue(keys, Manifest.class);
    } catch (UnrecognizedPropertyException e) {
      List<String> known = e.getKnownPropertyIds().stream().map(String::valueOf).sorted().toList();
      String nearest =
          Collections.min(
              known, Comparator.comparingInt(key -> -likeness(key, e.getPropertyName())));
      throw new IllegalArgumentException(
          origin
              + "unknown key '"
              + e.getPropertyName()
              + "'; did you mean '"
              + nearest
              + "'? The keys are "
              + String.join(", ", known),
          e);
    } catch (ValueInstantiationException e) {
      throw new IllegalArgumentException(
          origin + requireNonNullElse(e.getCause(), e).getMessage(), e);
    } catch (JsonMappingException e) {
      String key =
          e.getPath().stream()
              .map(JsonMappingException.Reference::getFieldName)
              .filter(Objects::nonNull)
              .collect(joining("."));
      throw new IllegalArgumentException(
          origin
              + "the value of '"
              + key
              + "' has the wrong form; docs/recordings.md shows each key",
          e);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Twice the letter pairs that two words share, less their difference in length. */
  private static int likeness(String key, String typed) {
    String one = "^" + key.toLowerCase(Locale.ROOT) + "$";
    String other = "^" + typed.toLowerCase(Locale.ROOT) + "$";
    long shared =
        IntStream.range(1, other.length())
            .filter(i -> one.contains(other.substring(i - 1, i + 1)))
            .count();
    return (int) (4 * shared) - Math.abs(one.length() - other.length());
  }
}
