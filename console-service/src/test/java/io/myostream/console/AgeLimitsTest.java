package io.myostream.console;

import static io.myostream.console.Samples.NOW;
import static io.myostream.console.Samples.gesture;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.platform.wire.GestureJson;
import io.myostream.platform.wire.MotionJson;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AgeLimitsTest {
  private final InMemoryTable<Deployment> deployments = new InMemoryTable<>();
  private final AgeLimits limits = new AgeLimits(deployments);

  @Test
  void aMovementLeavesAsRestOnceItsSignalIsHalfASecondOld() {
    assertThat(limits.apply(gesture(GestureState.OK), NOW + 400_000).fields())
        .isEqualTo(GestureJson.of(gesture(GestureState.OK)));
    assertThat(limits.apply(gesture(GestureState.OK), NOW + 400_001).fields())
        .isEqualTo(GestureJson.of(gesture(GestureState.STALE)));
  }

  @Test
  void otherStatesKeepTheirCause() {
    assertThat(limits.apply(gesture(GestureState.LOST), NOW + 9_000_000).fields().state())
        .isEqualTo(GestureState.LOST);
  }

  @Test
  void anExpiredEventDoesNotLeave() {
    GestureEvent snap =
        new GestureEvent("arm", "s", 40L, "m", "snap", 1f, 1f, 0L, NOW, NOW, 100_000L);
    assertThat(limits.apply(snap, NOW + 400_000)).isPresent();
    assertThat(limits.apply(snap, NOW + 400_001)).isEmpty();
  }

  @Test
  void anExpiredMotionStopsEachSpeedAndNamesNoPosition() {
    Map<String, Float> axes = Map.of("wrist", 0.5f, "grip", 0.8f);
    Motion motion =
        new Motion("arm", "s", 40L, "m", GestureState.OK, axes, List.of("grip"), 0L, NOW, NOW, 0L);
    assertThat(limits.apply(motion, NOW + 500_000).fields().axes()).isEqualTo(axes);
    assertThat(limits.apply(motion, NOW + 500_001).fields())
        .returns(Map.of("wrist", 0f), MotionJson::axes)
        .returns(GestureState.STALE, MotionJson::state);
  }

  @Test
  void theLimitIsTheDevicesOwn() {
    Deployment deployment = new Deployment();
    deployment.setControl(Map.of("max-age", "2s"));
    deployments.put("arm", deployment);

    AgeLimits.Outgoing outgoing = limits.apply(gesture(GestureState.OK), NOW + 1_000_000);

    assertThat(outgoing.fields().gesture()).isEqualTo("fist");
    assertThat(outgoing.expiresAtMicros()).isEqualTo(NOW + 1_900_000);
  }

  @Test
  void theFeedsMessageHasTheGesturesFieldsAtItsTop() {
    JsonNode message =
        new ObjectMapper()
            .valueToTree(new Outputs.Typed("gesture", limits.apply(gesture(GestureState.OK), NOW)));

    assertThat(message.path("type").asText()).isEqualTo("gesture");
    assertThat(message.path("gesture").asText()).isEqualTo("fist");
    assertThat(message.path("expiresAtMicros").asLong()).isEqualTo(NOW + 400_000);
  }
}
