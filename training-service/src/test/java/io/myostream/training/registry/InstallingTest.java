package io.myostream.training.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.classifier.Task;
import io.myostream.schemas.Deployment;
import io.myostream.training.InMemoryService;
import io.myostream.training.device.Profile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InstallingTest extends InMemoryService {
  private final DeploymentsResource api = new DeploymentsResource(deployments, checks);
  private final String held = model("ada");
  private final String events = model("ada", Task.EVENTS, "snap", "rest");
  private final String axes = model("ada", Task.AXES, "wrist", "hand");

  private List<Warning> install(String modelId) {
    return deployments.install("arm", modelId, Map.of(), false);
  }

  private void set(Map<String, String> control) {
    deployments.change("arm", new DeploymentChange(null, null, control, null), false);
  }

  private Deployment now() {
    return deploymentTable.get("arm").orElseThrow();
  }

  @Test
  void anEventsModelThatCameFirstMovesAsideAndGoesOnWaking() {
    deployments.install("arm", events, Map.of("wake", "snap"), false);

    install(held);

    assertThat(List.of(now().getModelId(), now().getEventsModelId())).containsExactly(held, events);
    assertThat(now().getControl()).containsEntry("wake", "snap");
    assertThat(api.rollBack("arm", false, false))
        .returns(events, one -> one.modelId())
        .returns("", one -> one.eventsModelId());
  }

  @Test
  void anEventsModelThatCannotWakeTheDeviceIsRefused() {
    install(held);
    deployments.install("arm", events, Map.of("wake", "snap"), false);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> install(model("ada", Task.EVENTS, "flick", "rest")))
        .withMessageContaining("snap");
  }

  @Test
  void theEventsModelIsRolledBackByItself() {
    install(held);
    install(events);
    install(model("ada", Task.EVENTS, "flick", "rest"));

    assertThat(api.rollBack("arm", false, true))
        .returns(held, one -> one.modelId())
        .returns(events, one -> one.eventsModelId());
    assertThatIllegalArgumentException().isThrownBy(() -> api.rollBack("arm", false, true));
  }

  @Test
  void aChangeOfTaskClearsOnlyWhatCannotBeUsedAndSaysSo() {
    install(held);
    set(Map.of("votes", "5", "axis.grip", "close-hand", "axis.grip.gain", "2", "axis-gain", "0.5"));
    deployments.change("arm", DeploymentChange.toShadow(model("ada")), false);

    assertThat(install(axes))
        .singleElement()
        .extracting(Warning::message)
        .asString()
        .endsWith(": axis.grip, axis.grip.gain, votes");
    assertThat(now().getControl()).isEqualTo(Map.of("axis-gain", "0.5"));
    assertThat(now().getShadowModelId()).isEmpty();

    assertThat(api.rollBack("arm", false, false).warnings())
        .map(Warning::code)
        .contains("settings-dropped");
    assertThat(now().getControl()).isEmpty();
  }

  @Test
  void theProfileSaysWhoseModelsADeviceShouldGet() {
    streaming("arm", "one");
    install(held);
    profiles.change("arm", new Profile("bo", null, null, null));
    String pooled = pretrained();

    assertThat(checks.of("arm", axes))
        .map(Warning::message)
        .containsExactly("the model is of 'ada', but 'arm' is worn by 'bo'");
    assertThat(checks.of("arm", model("bo"))).isEmpty();
    install(model("bo"));
    assertThat(checks.of("arm", pooled)).isEmpty();
  }
}
