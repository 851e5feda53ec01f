package io.myostream.classifier.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.signal.ring.Turn;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EventFitStageTest {
  private static final int CHANNELS = 8;
  private static final int STEP = 3 * CHANNELS;
  private static final FitStatus TURNED_BY_TWO =
      new FitStatus(FitStatus.State.SETTLED, new Turn(2, false), 90);

  /** It sees a snap when its third channel stands out in the first of four steps. */
  private static final ChainModel MODEL =
      new ChainModel() {
        @Override
        public ModelCard card() {
          return new ModelCard(
              1,
              "test",
              new ModelCard.RecipeText(CHANNELS, 200, "none", 1, 320, 8, "envelopes:4"),
              List.of("snap", "flick", "rest"),
              List.of(1f, 1f, 0f),
              Map.of(),
              0,
              0,
              "",
              "",
              Map.of(),
              Task.EVENTS,
              List.of(),
              true);
        }

        @Override
        public <T> Optional<T> part(ModelPart<T> kind) {
          return Optional.empty();
        }

        @Override
        public float[] run(float[] tensor) {
          return tensor[2] > 0.9 ? new float[] {1, 0, 0} : new float[] {0, 0, 1};
        }
      };

  private final EventFitStage stage = new EventFitStage();

  /** Plays a burst that is strongest on one channel, and says whether it ends up as a snap. */
  private boolean snaps(int channel, FitStatus own, Control control) {
    float[] during = new float[4 * STEP];
    Arrays.fill(during, 2 * STEP, 4 * STEP, 2);
    float[] after = new float[4 * STEP];
    Arrays.fill(after, STEP, 2 * STEP, 2);
    after[channel] = 1;
    float snap = 0;
    for (int i = 0; i < 10; i++) {
      float[] tensor = i == 0 ? during : after;
      snap =
          stage.apply(
                  MODEL,
                  control,
                  true,
                  own,
                  new ScoredWindow("s", 0, tensor, MODEL.run(tensor), 1, false, 0))
              .outputs()[0];
    }
    return snap == 1;
  }

  @Test
  void theFirstGestureIsSeenUnderTheTurnOfTheDevicesOwnModel() {
    assertThat(snaps(0, TURNED_BY_TWO, Control.DEFAULTS)).isTrue();
    assertThat(snaps(0, TURNED_BY_TWO, Control.of(Map.of("self-fit", "off")))).isFalse();
  }

  @Test
  void twoGesturesOverruleATurnThatDoesNotApplyToThisModel() {
    assertThat(snaps(2, TURNED_BY_TWO, Control.DEFAULTS)).isFalse();
    assertThat(snaps(2, TURNED_BY_TWO, Control.DEFAULTS)).isTrue();
  }

  @Test
  void oneRepeatedMovementNeverTurnsTheBand() {
    for (int i = 0; i < 30; i++) {
      assertThat(snaps(5, FitStatus.OFF, Control.DEFAULTS)).isFalse();
    }
  }
}
