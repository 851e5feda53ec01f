package io.myostream.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.RecipeSpec;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelPathsTest {
  private static RecipeSpec recipe(int window, int hop) {
    return new RecipeSpec(1, 200.0, "none", 1, window, hop, "features:MAV");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 40})
  void theWindowsOfBothModelsComeInOneOrderHoweverSamplesAreFramed(int frame) {
    ModelPaths paths = new ModelPaths(new CompiledRecipes(), 1, 200);
    paths.serve("held", recipe(16, 8));
    paths.events("brief", recipe(20, 6));
    Signal signal = Signal.fromBytes(ByteBuffer.allocate(40 * Float.BYTES), 1);
    List<String> windows = new ArrayList<>();

    for (int from = 0; from < 40; from += frame) {
      paths.push(
          signal.slice(from, Math.min(40, from + frame)),
          100 + from,
          (path, end, window) ->
              windows.add(path.modelId + (paths.isBeside(path) ? " beside " : " ") + end));
    }

    assertThat(windows)
        .containsExactly(
            "held 116",
            "brief beside 120",
            "held 124",
            "brief beside 126",
            "brief beside 132",
            "held 132",
            "brief beside 138",
            "held 140");
  }
}
