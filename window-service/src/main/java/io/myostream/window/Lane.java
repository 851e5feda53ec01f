package io.myostream.window;

import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.SignalPath;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A session's samples on their way to one model. */
final class Lane {
  /** Takes a window, which is valid only during the call. */
  @FunctionalInterface
  interface Sink {
    void accept(Lane lane, long endSample, Window window);
  }

  /** Null for the default recipe. */
  final @Nullable RecipeSpec recipe;

  final Plans.Plan plan;

  /** Empty if the device has no model. */
  String modelId;

  private @Nullable SignalPath path;

  Lane(String modelId, @Nullable RecipeSpec recipe, Plans.Plan plan) {
    this.modelId = modelId;
    this.recipe = recipe;
    this.plan = plan;
  }

  /** Takes samples, of which the first has this index in the session. */
  void push(Signal samples, long firstSample, Sink sink) {
    if (path == null) {
      path = new SignalPath(plan.recipe());
    }
    long origin = firstSample - path.seen();
    path.push(samples, (end, window) -> sink.accept(this, origin + end, window));
  }

  /** The samples that it needs for its first window; 0 or less once that has come. */
  long samplesToFirstWindow() {
    return plan.recipe().windowSamples() - (path == null ? 0 : path.seen());
  }

  void restart() {
    path = null;
  }

  ByteBuffer snapshot() {
    return path == null ? ByteBuffer.allocate(0) : path.snapshot();
  }

  void restore(ByteBuffer snapshot) {
    path = snapshot.hasRemaining() ? SignalPath.restore(plan.recipe(), snapshot) : null;
  }
}
