package io.myostream.window;

import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.SignalPath;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A session's samples on their way to one model. */
final class ModelPath {
  /** Takes a window, which is valid only during the call. */
  @FunctionalInterface
  interface Sink {
    void accept(ModelPath source, long endSample, Window window);
  }

  /** Null for the default recipe. */
  final @Nullable RecipeSpec recipe;

  final CompiledRecipes.CompiledRecipe compiled;

  /** Empty if the device has no model. */
  String modelId;

  private @Nullable SignalPath signalPath;

  ModelPath(String modelId, @Nullable RecipeSpec recipe, CompiledRecipes.CompiledRecipe compiled) {
    this.modelId = modelId;
    this.recipe = recipe;
    this.compiled = compiled;
  }

  /** Takes samples, of which the first has this index in the session. */
  void push(Signal samples, long firstSample, Sink sink) {
    if (signalPath == null) {
      signalPath = new SignalPath(compiled.recipe());
    }
    long origin = firstSample - signalPath.seen();
    signalPath.push(samples, (end, window) -> sink.accept(this, origin + end, window));
  }

  /** The samples that it needs for its first window; 0 or less once that has come. */
  long samplesToFirstWindow() {
    return compiled.recipe().windowSamples() - (signalPath == null ? 0 : signalPath.seen());
  }

  void restart() {
    signalPath = null;
  }

  ByteBuffer snapshot() {
    return signalPath == null ? ByteBuffer.allocate(0) : signalPath.snapshot();
  }

  void restore(ByteBuffer snapshot) {
    signalPath = snapshot.hasRemaining() ? SignalPath.restore(compiled.recipe(), snapshot) : null;
  }
}
