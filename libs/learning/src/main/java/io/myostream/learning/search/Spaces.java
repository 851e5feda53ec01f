package io.myostream.learning.search;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import io.myostream.learning.strategy.Dimension;
import io.myostream.learning.strategy.Space;
import io.myostream.recordings.table.TextFile;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The space of a search: a model's default one, or one that a user has written. */
public final class Spaces {
  private static final Pattern AMOUNT = Pattern.compile("(.*?) ?(ms|%)?");
  private static final ObjectMapper YAML =
      YAMLMapper.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
  private static final int MAX_BYTES = 64 * 1024;
  private static final String FORMS =
      "a list such as [3, 5, 7], or a range such as {min: 0.0001, max: 0.1, log: true}";

  private Spaces() {}

  /** Reads a space from a YAML or JSON file, without yet checking it against a model. */
  public static JsonNode read(Path file) throws IOException {
    if (Files.isDirectory(file) || Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(
          file + " is not a search space, which is a short YAML file");
    }
    try (Reader text = TextFile.of(file, null).open()) {
      return YAML.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          file
              + " is not valid YAML"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr())
              + "; give each setting once, with "
              + FORMS,
          e);
    }
  }

  /** The model's default space, without the settings that the options fix. */
  static Space defaultFor(TrainingOptions options) {
    try {
      String yaml = Models.named(options.model()).search().space();
      ObjectNode space = ((ObjectNode) YAML.readTree(yaml)).without(options.given());
      space.without(options.architecture().unusedSettings().keySet());
      if (space.isEmpty()) {
        throw new InvalidInputException(
            "the options fix all that a search of "
                + options.model()
                + " varies; leave one out, or give a search space",
            Remedy.GIVE_SEARCH_SPACE);
      }
      return parse(space, options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The value that each dimension has with no search. A hop, overlap or filter follows from the
   * signal, so it is left out.
   */
  static Map<String, String> defaults(Space space, TrainingOptions options) {
    Map<String, String> known =
        new HashMap<>(
            Map.of(
                "window",
                options.architecture() instanceof EventNetwork
                    ? EventNetwork.DEFAULT_WINDOW
                    : Math.round(1000 * Recipe.DEFAULT_WINDOW_SECONDS) + "ms",
                "decimate",
                "1"));
    Settings.of(options.architecture())
        .forEach(setting -> known.put(setting.name(), setting.value()));
    Map<String, String> defaults = new LinkedHashMap<>();
    space.names().stream()
        .filter(known::containsKey)
        .forEach(name -> defaults.put(name, known.get(name)));
    return defaults;
  }

  /** Refuses a setting that the model lacks, that the options fix, or that leaves its limits. */
  static Space parse(JsonNode space, TrainingOptions options) {
    if (!space.isObject() || space.isEmpty()) {
      throw new IllegalArgumentException("a search space names settings, each with " + FORMS);
    }
    Set<String> all = options.given();
    List<Dimension> dimensions = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : space.properties()) {
      String name = entry.getKey();
      if (!all.add(name)) {
        throw new IllegalArgumentException(
            name + " is both in the search space and fixed by an option; leave one out");
      }
      Dimension dimension = dimension(name, entry.getValue(), options);
      (dimension instanceof Dimension.Choice choice
              ? choice.values()
              : List.of(dimension.valueAt(0), dimension.valueAt(1)))
          .forEach(value -> options.with(Map.of(name, value)));
      dimensions.add(dimension);
    }
    if (all.containsAll(List.of("hop", "overlap"))) {
      throw new IllegalArgumentException("give either a hop or an overlap, not both");
    }
    return new Space(dimensions);
  }

  private static Dimension dimension(String name, JsonNode form, TrainingOptions options) {
    if (form.isArray() && form.valueStream().allMatch(Spaces::isValue)) {
      return new Dimension.Choice(name, form.valueStream().map(Spaces::text).toList());
    }
    if (isValue(form)) {
      return new Dimension.Choice(name, List.of(text(form)));
    }
    if (!isValue(form.path("min"))
        || !isValue(form.path("max"))
        || form.size() != (form.path("log").isBoolean() ? 3 : 2)) {
      throw new IllegalArgumentException("in the search space, " + name + " must be " + FORMS);
    }
    MatchResult min = amount(form.path("min"));
    MatchResult max = amount(form.path("max"));
    String unit = requireNonNullElse(max.group(2), "");
    if (!min.group(1).equals("0") && !unit.equals(requireNonNullElse(min.group(2), ""))) {
      throw new IllegalArgumentException("the min and max of " + name + " must have the same unit");
    }
    boolean whole =
        RecipeOptions.NAMES.contains(name)
            || Settings.of(options.architecture()).stream()
                .anyMatch(setting -> setting.name().equals(name) && setting.whole());
    ToDoubleFunction<MatchResult> number =
        end ->
            whole
                ? Numbers.parseWhole(end.group(1), "each end of " + name)
                : Numbers.parse(end.group(1), "each end of " + name);
    return new Dimension.Range(
        name,
        number.applyAsDouble(min),
        number.applyAsDouble(max),
        whole,
        form.path("log").asBoolean(),
        unit);
  }

  private static MatchResult amount(JsonNode value) {
    Matcher parts = AMOUNT.matcher(text(value));
    if (!parts.matches()) {
      throw new IllegalArgumentException("the ends of a range must be numbers, got " + value);
    }
    return parts;
  }

  private static boolean isValue(JsonNode node) {
    return node.isValueNode() && !node.isNull();
  }

  private static String text(JsonNode value) {
    return value.isDouble() ? Numbers.plain(value.asDouble()) : value.asText();
  }
}
