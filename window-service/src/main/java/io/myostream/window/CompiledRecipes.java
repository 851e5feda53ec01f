package io.myostream.window;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.Segmentation;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioning;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Recipes made ready to run. Devices with the same recipe share one, on one stream thread. */
final class CompiledRecipes {
  private static final int MAX_CACHED = 256;

  /** A recipe with its scratch space. */
  static final class CompiledRecipe {
    private final Recipe recipe;
    private final List<Integer> shape;
    private final Extractor extractor;
    private final float[] values;
    private final ByteBuffer bytes;

    private CompiledRecipe(Recipe recipe) {
      this.recipe = recipe;
      shape = recipe.shape();
      extractor = recipe.extractor();
      values = new float[recipe.tensorSize()];
      bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(LITTLE_ENDIAN);
    }

    Recipe recipe() {
      return recipe;
    }

    List<Integer> shape() {
      return shape;
    }

    /** The window's tensor, valid until the next call. */
    ByteBuffer tensor(Window window) {
      extractor.extract(window, values, 0);
      bytes.clear().asFloatBuffer().put(values);
      return bytes;
    }
  }

  private final Map<Recipe, CompiledRecipe> recipes = new HashMap<>();

  /**
   * The compiled recipe for a signal under a deployed recipe, or the default one. Refuses a misfit.
   */
  CompiledRecipe of(@Nullable RecipeSpec deployed, int channels, double rateHz) {
    Recipe recipe = deployed == null ? Recipe.defaultFor(channels, rateHz) : parse(deployed);
    if (!recipe.fits(channels, rateHz)) {
      throw new IllegalArgumentException(
          "the device sends "
              + Recipe.describe(channels, rateHz)
              + ", but its model needs "
              + Recipe.describe(recipe.channels(), recipe.sampleRateHz()));
    }
    if (recipes.size() >= MAX_CACHED) {
      // Sessions keep the recipes that they use.
      recipes.clear();
    }
    return recipes.computeIfAbsent(recipe, CompiledRecipe::new);
  }

  private static Recipe parse(RecipeSpec spec) {
    return new Recipe(
        spec.getChannels(),
        spec.getSampleRateHz(),
        Conditioning.parse(spec.getFilter(), spec.getDecimation()),
        new Segmentation(spec.getWindow(), spec.getHop()),
        Representation.parse(spec.getRepresentation()));
  }
}
