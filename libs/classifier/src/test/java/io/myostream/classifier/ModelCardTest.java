package io.myostream.classifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.signal.recipe.Recipe;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModelCardTest {
  private static final ModelCard CARD =
      new ModelCard(
          1,
          "lda",
          ModelCard.RecipeText.of(Recipe.defaultFor(8, 200)),
          List.of("Rest", "fist"),
          List.of(1f, 40f),
          Map.of(),
          0,
          1,
          "",
          "manifest",
          Map.of());

  @Test
  void aCardReadsBackWithItsRecipe() {
    ModelCard read = ModelCard.fromJson(CARD.toJson());

    assertThat(read).isEqualTo(CARD);
    assertThat(read.recipe().parse()).isEqualTo(Recipe.defaultFor(8, 200));
  }

  @Test
  void aCardThatNamesNoTaskIsOneOfGestures() {
    String released =
        """
        {"formatVersion": 1, "model": "lda", "gestures": ["rest", "fist"], "fullEffortLevels": [1, 40],
         "recipe": {"channels": 8, "sampleRateHz": 200, "filter": "none", "decimation": 1,
                    "window": 40, "hop": 8, "representation": "samples"},
         "settings": {}, "seed": 0, "parameters": 1, "dataFingerprint": "", "split": "", "scores": {}}
        """;

    assertThat(ModelCard.fromJson(released).task()).isEqualTo(Task.GESTURES);
  }

  @Test
  void aCardOfALaterVersionIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModelCard.fromJson("{\"formatVersion\": 3}"))
        .withMessageContaining("upgrade");
  }

  @Test
  void bytesThatAreNoModelAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Classifier.load("not a model".getBytes(UTF_8)))
        .withMessageContaining("cannot load");
  }
}
