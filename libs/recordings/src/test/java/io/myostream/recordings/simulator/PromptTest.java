package io.myostream.recordings.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.TrackingPath;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioning;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PromptTest {
  private static final int RATE = 500;

  private final SimulatedArm arm = new SimulatedArm(1, 1, 8, RATE);

  private float level(double seconds) {
    Signal signal =
        Conditioning.parse("highpass:20,notch:50", 1)
            .open(8, RATE)
            .apply(arm.next((int) (seconds * RATE)));
    return new Window(signal, signal.length() / 2, signal.length() / 2).level();
  }

  @Test
  void aPathIsFollowedToItsEndWithNoFurtherOrder() {
    List<TrackingPath.Waypoint> path =
        List.of(at(0, 0), at(1, 0), at(1.2, 1), at(3, 1), at(3.2, 0));
    new Prompt("track", "wrist", null, path).showTo(arm);

    float before = level(1);
    float during = level(2);
    float after = level(2);

    assertThat(during).isGreaterThan(3 * before).isGreaterThan(3 * after);
  }

  private static TrackingPath.Waypoint at(double seconds, double wrist) {
    return new TrackingPath.Waypoint(seconds, Map.of("wrist", wrist));
  }

  @Test
  void whatTheArmCannotDoIsRefused() {
    for (Prompt prompt :
        List.of(
            new Prompt("dance", null, null, null),
            new Prompt("hold", "wave", null, null),
            new Prompt("track", null, null, null),
            new Prompt("track", null, null, List.of(at(2, 0), at(1, 0))),
            new Prompt("track", null, null, List.of(at(0, 0), at(1e9, 0))))) {
      assertThatIllegalArgumentException().isThrownBy(() -> prompt.showTo(arm));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> new Habits(null, List.of("wave"), null));
  }
}
