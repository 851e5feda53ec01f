package io.myostream.classifier;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.signal.Segmentation;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a model file says about itself, as JSON in its ONNX metadata.
 *
 * @param model the architecture's name
 * @param gestures in the order of the output's probabilities
 * @param fullEffortLevels per gesture, the window level that counts as intensity 1; 0 if unknown
 * @param dataFingerprint a digest of the samples and labels that it was trained on
 * @param split how training and test data were kept apart
 * @param scores on the test side; empty if there was none
 * @param task what the outputs mean. Readers of format version 1 take every card for one of
 *     gestures, so any other task needs a later version.
 * @param minEffortLevels per gesture, the window level under which the arm counts as relaxed. Empty
 *     if rest is one of the gestures, or if training did not fit them.
 * @param ring whether it was trained on channels that go round the arm in order
 * @param unit that of the samples that it was trained on; empty if they named none
 * @param subjects whose recordings it was trained on; empty if unknown
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record ModelCard(
    int formatVersion,
    String model,
    RecipeText recipe,
    List<String> gestures,
    List<Float> fullEffortLevels,
    Map<String, String> settings,
    long seed,
    long parameters,
    String dataFingerprint,
    String split,
    Map<String, Double> scores,
    Task task,
    List<Float> minEffortLevels,
    boolean ring,
    String unit,
    List<String> subjects) {
  /** The version of a card of gestures, which every release reads. */
  public static final int FORMAT_VERSION = 1;

  /** The version of a card of any other task, and the newest that this release reads. */
  public static final int TASKS_FORMAT_VERSION = 2;

  /** The key in the ONNX metadata. */
  public static final String METADATA_KEY = "myostream.card";

  /** The score that is the mean confidence of the test windows taken for a movement. */
  public static final String CONFIDENCE = "confidence";

  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES).build();

  /** A recipe in plain values. */
  @JsonIgnoreProperties(ignoreUnknown = true)
  public record RecipeText(
      int channels,
      double sampleRateHz,
      String filter,
      int decimation,
      int window,
      int hop,
      String representation) {
    /** The plain values of a recipe. */
    public static RecipeText of(Recipe recipe) {
      return new RecipeText(
          recipe.channels(),
          recipe.sampleRateHz(),
          recipe.conditioning().filterText(),
          recipe.conditioning().decimation(),
          recipe.segmentation().length(),
          recipe.segmentation().hop(),
          recipe.representation().toString());
    }

    /** The time from one window to the next. */
    public double hopMs() {
      return 1000.0 * hop * decimation / sampleRateHz;
    }

    /** The recipe that these values describe. */
    public Recipe parse() {
      return new Recipe(
          channels,
          sampleRateHz,
          Conditioning.parse(filter, decimation),
          new Segmentation(window, hop),
          Representation.parse(representation));
    }
  }

  public ModelCard {
    gestures = List.copyOf(gestures);
    fullEffortLevels = List.copyOf(fullEffortLevels);
    settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
    scores = Collections.unmodifiableMap(new TreeMap<>(scores));
    unit = Objects.requireNonNullElse(unit, "");
    subjects = List.copyOf(Objects.requireNonNullElse(subjects, List.of()));
    task = Objects.requireNonNullElse(task, Task.GESTURES);
    int minOutputs =
        switch (task) {
          case GESTURES, EVENTS -> 2;
          case AXES -> 1;
        };
    if (task != Task.GESTURES) {
      formatVersion = Math.max(formatVersion, TASKS_FORMAT_VERSION);
    }
    if (gestures.size() < minOutputs || fullEffortLevels.size() != gestures.size()) {
      throw new IllegalArgumentException(
          "a model needs at least two gestures and a level for each, got "
              + gestures
              + " and "
              + fullEffortLevels);
    }
    minEffortLevels = List.copyOf(Objects.requireNonNullElse(minEffortLevels, List.of()));
    if (!minEffortLevels.isEmpty()
        && (minEffortLevels.size() != gestures.size()
            || !minEffortLevels.stream().allMatch(level -> level >= 0))) {
      throw new IllegalArgumentException(
          "a model needs a minimum effort of 0 or more for each gesture, or none; got "
              + minEffortLevels);
    }
  }

  /** A card that names no unit and no subject. */
  public ModelCard(
      int formatVersion,
      String model,
      RecipeText recipe,
      List<String> gestures,
      List<Float> fullEffortLevels,
      Map<String, String> settings,
      long seed,
      long parameters,
      String dataFingerprint,
      String split,
      Map<String, Double> scores,
      Task task,
      List<Float> minEffortLevels,
      boolean ring) {
    this(
        formatVersion,
        model,
        recipe,
        gestures,
        fullEffortLevels,
        settings,
        seed,
        parameters,
        dataFingerprint,
        split,
        scores,
        task,
        minEffortLevels,
        ring,
        "",
        List.of());
  }

  /** The card of a model of gestures. */
  public ModelCard(
      int formatVersion,
      String model,
      RecipeText recipe,
      List<String> gestures,
      List<Float> fullEffortLevels,
      Map<String, String> settings,
      long seed,
      long parameters,
      String dataFingerprint,
      String split,
      Map<String, Double> scores) {
    this(
        formatVersion,
        model,
        recipe,
        gestures,
        fullEffortLevels,
        settings,
        seed,
        parameters,
        dataFingerprint,
        split,
        scores,
        Task.GESTURES,
        List.of(),
        false);
  }

  /** Reads a card of this version or an older one. */
  public static ModelCard fromJson(String json) {
    try {
      JsonNode tree = JSON.readTree(json);
      int version = tree.path("formatVersion").asInt();
      if (version > TASKS_FORMAT_VERSION) {
        throw new IllegalArgumentException(
            "the model's card has format version "
                + version
                + ", but this release reads up to "
                + TASKS_FORMAT_VERSION
                + "; upgrade Myostream");
      }
      if (tree instanceof ObjectNode fields) {
        // The first release wrote none of these.
        fields.putIfAbsent("subjects", fields.arrayNode());
        fields.putIfAbsent("unit", fields.textNode(""));
        fields.putIfAbsent("ring", fields.booleanNode(false));
        fields.putIfAbsent("task", fields.textNode(Task.GESTURES.name()));
        fields.putIfAbsent("minEffortLevels", fields.arrayNode());
      }
      return JSON.treeToValue(tree, ModelCard.class);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "the model's card cannot be read: " + e.getOriginalMessage(), e);
    }
  }

  /**
   * The card as JSON, with its recipe spelled out under {@code input}. Equal cards give equal text.
   */
  public String toJson() {
    return JSON.<ObjectNode>valueToTree(this)
        .set("input", InputDescription.of(recipe.parse()))
        .toString();
  }

  /** Whether it and a signal both name a unit, and not the same one. */
  public boolean differsInUnit(String other) {
    return !unit.isEmpty()
        && !other.isEmpty()
        && !unit.replaceAll("[µμ]", "u").equals(other.replaceAll("[µμ]", "u"));
  }

  /** Whether one of its gestures is rest. */
  public boolean hasRestClass() {
    return gestures.stream().anyMatch(Decision::isRest);
  }

  /**
   * Whether it has a rest class or known levels. With neither, only a rise in the level tells an
   * effort from a relaxed arm.
   */
  public boolean canRest() {
    return hasRestClass() || weakestEffort() > 0;
  }

  /** The level of its weakest movement at full effort; 0 if unknown. */
  public float weakestEffort() {
    return (float)
        IntStream.range(0, gestures.size())
            .filter(g -> !Decision.isRest(gestures.get(g)))
            .mapToDouble(fullEffortLevels::get)
            .min()
            .orElse(0);
  }

  /** The same card with other scores. */
  public ModelCard withScores(Map<String, Double> measured) {
    return new ModelCard(
        formatVersion,
        model,
        recipe,
        gestures,
        fullEffortLevels,
        settings,
        seed,
        parameters,
        dataFingerprint,
        split,
        measured,
        task,
        minEffortLevels,
        ring,
        unit,
        subjects);
  }
}
