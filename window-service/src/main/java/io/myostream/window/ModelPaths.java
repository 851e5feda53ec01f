package io.myostream.window;

import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.Signal;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The paths of one session. A model with another recipe takes over only once its first window is
 * full, so that a swap leaves no gap.
 */
final class ModelPaths {
  private final CompiledRecipes recipes;
  private final int channels;
  private final double rateHz;
  private @Nullable ModelPath live;
  private @Nullable ModelPath incoming;
  private @Nullable ModelPath shadow;
  private String problem = "";

  ModelPaths(CompiledRecipes recipes, int channels, double rateHz) {
    this.recipes = recipes;
    this.channels = channels;
    this.rateHz = rateHz;
  }

  /** Sends windows to this model from now on, or as soon as it can take over. */
  void serve(String modelId, @Nullable RecipeSpec recipe) {
    try {
      ModelPath wanted =
          reuse(
              modelId,
              recipe,
              live != null && Objects.equals(live.recipe, recipe) ? live : incoming);
      boolean handsOver =
          live != null
              && !wanted.equals(live)
              && recipe != null
              && live.recipe != null
              && live.samplesToFirstWindow() <= 0;
      incoming = handsOver ? wanted : null;
      live = handsOver ? live : wanted;
      problem = recipe == null ? "no model is deployed" : "";
    } catch (IllegalArgumentException e) {
      live = null;
      incoming = null;
      problem = String.valueOf(e.getMessage());
    }
  }

  /** Also sends windows to this model, or to none for a null recipe. */
  void shadow(String modelId, @Nullable RecipeSpec recipe) {
    try {
      shadow = recipe == null ? null : reuse(modelId, recipe, shadow);
    } catch (IllegalArgumentException e) {
      // A shadow that does not fit must not disturb the live model.
      shadow = null;
    }
  }

  private ModelPath reuse(
      String modelId, @Nullable RecipeSpec recipe, @Nullable ModelPath running) {
    if (running == null || !Objects.equals(running.recipe, recipe)) {
      return new ModelPath(modelId, recipe, recipes.of(recipe, channels, rateHz));
    }
    running.modelId = modelId;
    return running;
  }

  void push(Signal samples, long firstSample, ModelPath.Sink sink) {
    if (live != null && incoming != null) {
      long needed = incoming.samplesToFirstWindow();
      if (needed > samples.length()) {
        incoming.push(samples, firstSample, sink);
      } else {
        live.push(samples.slice(0, (int) needed - 1), firstSample, sink);
        live = incoming;
        incoming = null;
      }
    }
    if (live != null) {
      live.push(samples, firstSample, sink);
      if (shadow != null) {
        shadow.push(samples, firstSample, sink);
      }
    }
  }

  /** Starts the filters and windows anew, as after a gap. */
  void restart() {
    live = incoming == null ? live : incoming;
    incoming = null;
    Stream.of(live, shadow).filter(Objects::nonNull).forEach(ModelPath::restart);
  }

  /** Null if the signal does not fit its model. */
  @Nullable ModelPath live() {
    return live;
  }

  boolean isShadow(ModelPath path) {
    return path.equals(shadow);
  }

  /** Why its windows get no gestures; empty if they do. */
  String problem() {
    return problem;
  }
}
