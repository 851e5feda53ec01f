package io.myostream.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.RecipeSpec;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JitWarmUpTest {
  @Test
  void cutsWindowsWhateverIsDeployed() {
    assertThat(
            JitWarmUp.run(
                Stream.of(
                    new RecipeSpec(2, 100.0, "no such filter", 1, 4, 2, "samples"),
                    new RecipeSpec(600, 100.0, "none", 1, 4, 2, "samples"),
                    new RecipeSpec(2, 100.0, "none", 1, 1, 1, "samples"))))
        .isPositive();
  }
}
