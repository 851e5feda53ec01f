package io.myostream.training.registry;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.platform.http.Problems;
import io.myostream.schemas.Identifiers;
import io.myostream.signal.Numbers;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import io.myostream.signal.recipe.Representation;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * What the maker of an ONNX file says about it. A file with a Myostream card needs only a subject.
 */
public final class ModelUpload {
  @RestQuery @Nullable String subject;

  /** In the order of the output, separated by commas. */
  @RestQuery @Nullable String gestures;

  /** For a model of axes, their names in place of gestures. Each is a speed from -1 to 1. */
  @RestQuery @Nullable String axes;

  @RestQuery @Nullable String channels;
  @RestQuery @Nullable String rate;
  @RestQuery @Nullable String window;
  @RestQuery @Nullable String hop;
  @RestQuery @Nullable String overlap;
  @RestQuery @Nullable String filter;
  @RestQuery @Nullable String decimate;
  @RestQuery @Nullable String representation;
  @RestQuery @Nullable String fullEffort;

  /** The card that it describes; null if it gives no recipe. */
  @Nullable ModelCard card() {
    if (Stream.of(
            gestures,
            axes,
            channels,
            rate,
            window,
            hop,
            overlap,
            filter,
            decimate,
            representation,
            fullEffort)
        .allMatch(Objects::isNull)) {
      return null;
    }
    // No filter unless one is named: the model was not trained with our default.
    Recipe samples =
        new RecipeOptions(
                requireNonNullElse(filter, "none"),
                Numbers.parseWhole(requireNonNullElse(decimate, "1"), "decimate"),
                Problems.required(window, "the window"),
                hop,
                overlap)
            .resolve(
                Numbers.parseWhole(
                    Problems.required(channels, "the number of channels"), "channels"),
                Numbers.parse(Problems.required(rate, "the rate"), "rate"),
                0,
                false);
    Recipe recipe =
        samples.with(Representation.parse(requireNonNullElse(representation, "samples")));
    float level = (float) Numbers.parse(requireNonNullElse(fullEffort, "0"), "fullEffort");
    if (axes == null) {
      return ForeignModel.describe(
          recipe, names(Problems.required(gestures, "the list of gestures"), "a gesture"), level);
    }
    if (gestures != null) {
      throw new IllegalArgumentException(
          "a model gives either gestures or axes, so name only one of these");
    }
    return ForeignModel.describeAxes(recipe, names(axes, "an axis"), level);
  }

  private static List<String> names(String list, String what) {
    return Arrays.stream(list.split(",", -1))
        .map(name -> Identifiers.require(name.strip(), what))
        .toList();
  }
}
