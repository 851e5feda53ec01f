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
  private @Nullable ModelPath events;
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
    shadow = beside(modelId, recipe, shadow);
  }

  /** The same for a model of brief gestures. */
  void events(String modelId, @Nullable RecipeSpec recipe) {
    events = beside(modelId, recipe, events);
  }

  private @Nullable ModelPath beside(
      String modelId, @Nullable RecipeSpec recipe, @Nullable ModelPath running) {
    try {
      return recipe == null ? null : reuse(modelId, recipe, running);
    } catch (IllegalArgumentException e) {
      // One that does not fit must not disturb the live model.
      return null;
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

  /**
   * Takes samples. The events model's windows come between the others in the order of their ends,
   * and first in a tie, so that the gate sees one order however the samples were framed.
   */
  void push(Signal samples, long firstSample, ModelPath.Sink sink) {
    if (events == null || live == null) {
      pushOwn(samples, firstSample, sink);
      return;
    }
    int[] pushed = {0};
    events.push(
        samples,
        firstSample,
        (path, end, window) -> {
          int before = (int) (end - 1 - firstSample);
          if (before > pushed[0]) {
            pushOwn(samples.slice(pushed[0], before), firstSample + pushed[0], sink);
            pushed[0] = before;
          }
          sink.accept(path, end, window);
        });
    pushOwn(samples.slice(pushed[0], samples.length()), firstSample + pushed[0], sink);
  }

  private void pushOwn(Signal samples, long firstSample, ModelPath.Sink sink) {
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
    Stream.of(live, shadow, events).filter(Objects::nonNull).forEach(ModelPath::restart);
  }

  /** Null if the signal does not fit its model. */
  @Nullable ModelPath live() {
    return live;
  }

  /** Whether this path's model runs beside the live one. */
  boolean isBeside(ModelPath path) {
    return path.equals(shadow) || path.equals(events);
  }

  /** Why its windows get no gestures; empty if they do. */
  String problem() {
    return problem;
  }
}
