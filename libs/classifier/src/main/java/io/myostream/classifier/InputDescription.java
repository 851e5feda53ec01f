package io.myostream.classifier;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Envelopes;
import io.myostream.signal.recipe.History;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.recipe.Stft;

/**
 * Spells out a recipe for a program that builds a model's input by itself. It follows from the
 * recipe, so Myostream writes it into a card and never reads it.
 */
final class InputDescription {
  private InputDescription() {}

  static ObjectNode of(Recipe recipe) {
    ObjectNode input = JsonNodeFactory.instance.objectNode().put("type", "float32");
    recipe.shape().forEach(input.putArray("shape")::add);
    input.put("axes", axes(recipe.representation()));
    input.put(
        "signal",
        "Pass the samples, unscaled and in the card's unit, through filterSections (b0, b1, b2, a0,"
            + " a1, a2), starting in the steady state of the first sample. Keep the last of every"
            + " 'decimation' samples, as float32. Windows hop from the first that is kept.");
    ArrayNode sections = input.putArray("filterSections");
    recipe
        .conditioning()
        .coefficients(recipe.sampleRateHz())
        .forEach(section -> section.forEach(sections.addArray()::add));
    if (recipe.representation() instanceof Representation.Features features) {
      describe(features.set(), recipe.channels(), input.putArray("features"));
    } else if (recipe.representation() instanceof History history) {
      history.lags().forEach(input.putArray("lags")::add);
      describe(history.set(), recipe.channels(), input.putArray("features"));
    }
    return input;
  }

  private static String axes(Representation representation) {
    if (representation instanceof Representation.Samples) {
      return "batch, channel, time";
    }
    if (representation instanceof Stft) {
      return "batch, channel, frequency, frame";
    }
    if (representation instanceof Envelopes) {
      return "batch, step, (log RMS, correlation with the previous sample, correlation with the"
          + " next channel), channel";
    }
    return representation instanceof History
        ? "batch, value: the features of the window that starts each of lags samples earlier, or of"
            + " the first window if there is none, and then the window's own"
        : "batch, value";
  }

  private static void describe(FeatureSet set, int channels, ArrayNode features) {
    int start = 0;
    for (FeatureSet.Part part : set.layout(channels)) {
      ObjectNode feature = features.addObject().put("name", part.name());
      part.setting().ifPresent(setting -> feature.put("setting", setting));
      part.channels().forEach(feature.putArray("channels")::add);
      feature.put("start", start).put("size", part.size()).put("order", part.order());
      start += part.size();
    }
  }
}
