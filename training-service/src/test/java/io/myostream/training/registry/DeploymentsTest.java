package io.myostream.training.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.schemas.Deployment;
import io.myostream.schemas.Micros;
import io.myostream.training.InMemoryService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeploymentsTest extends InMemoryService {
  private final DeploymentsResource api = new DeploymentsResource(deployments, checks);
  private final DeploymentsResource otherReplica =
      new DeploymentsResource(new Deployments(deploymentTable, files), checks);
  private final String old = model("ada");
  private final String current = model("ada");
  private final String candidate = model("ada");

  @BeforeEach
  void deployTwo() {
    streaming("left-arm", "one");
    deployments.deploy("left-arm", old);
    deployments.deploy("left-arm", current);
  }

  private List<Warning> deploy(String device, String model) {
    return api.deploy(device, false, new DeploymentChange(model, null, null, null)).warnings();
  }

  private boolean promote() {
    return deployments.promote("left-arm", current, Micros.now(), candidate, false);
  }

  @Test
  void aPromotionThatReadBeforeARollbackDoesNotOverwriteIt() {
    deploymentTable.raceNextUpdate(() -> otherReplica.rollBack("left-arm", false, false));

    assertThat(promote()).isFalse();
    assertThat(modelOf("left-arm")).isEqualTo(old);
  }

  @Test
  void aRollbackThatAPromotionOvertakesStillReachesTheModelItWasFor() {
    deploymentTable.raceNextUpdate(() -> assertThat(promote()).isTrue());

    assertThat(otherReplica.rollBack("left-arm", false, false).modelId()).isEqualTo(old);
  }

  @Test
  void aPromotionThatIsRunAgainAfterItsRollbackChangesNothing() {
    deploymentTable.update(
        "left-arm", now -> now.map(d -> Deployment.newBuilder(d).setDeployedAtMicros(1).build()));
    assertThat(deployments.promote("left-arm", current, 2, candidate, false)).isTrue();
    api.rollBack("left-arm", false, false);

    assertThat(deployments.promote("left-arm", current, 2, candidate, false)).isFalse();
    assertThat(modelOf("left-arm")).isEqualTo(current);
  }

  @Test
  void aChangeOfSettingsKeepsARollbackThatOvertookIt() {
    deploymentTable.raceNextUpdate(() -> otherReplica.rollBack("left-arm", false, false));

    DeploymentsResource.Deployed result =
        api.deploy("left-arm", false, new DeploymentChange(null, candidate, Map.of(), null));

    assertThat(result.modelId()).isEqualTo(old);
    assertThat(result.shadowModelId()).isEqualTo(candidate);
  }

  @Test
  void aModelThatFitsItsWearerAndDeviceGetsNoWarning() {
    assertThat(deploy("left-arm", candidate)).isEmpty();
  }

  @Test
  void aMisspeltDeviceIsNamedWithTheNearestOneAndStillDeployed() {
    assertThat(deploy("lfet-arm", current))
        .containsExactly(
            new Warning(
                "unknown-device",
                "no signal has come from a device named 'lfet-arm'; the nearest name is"
                    + " 'left-arm'"));
    assertThat(modelOf("lfet-arm")).isEqualTo(current);
    assertThat(deploy("right-leg", current).get(0).message()).doesNotContain("nearest");
  }

  @Test
  void aModelForOtherChannelsIsNamedWithBothSignals() {
    assertThat(deploy("left-arm", model("ada", 8, 10, "rest", "close-hand")))
        .singleElement()
        .satisfies(
            warning -> {
              assertThat(warning.code()).isEqualTo("signal-mismatch");
              assertThat(warning.message()).contains("needs 8 channels", "sends 4 channels");
            });
  }

  @Test
  void anotherWearersModelIsNamedWhetherDeployedOrRolledBackTo() {
    assertThat(deploy("left-arm", model("bo")))
        .containsExactly(
            new Warning("other-wearer", "a model of 'bo' replaces one of 'ada' on 'left-arm'"));
    assertThat(api.rollBack("left-arm", false, false).warnings())
        .map(Warning::code)
        .containsExactly("other-wearer");
  }

  @Test
  void aModelWithNoRestClassSaysWhetherItCanHoldStill() {
    assertThat(deploy("left-arm", model("ada", CHANNELS, 10, "open-hand", "close-hand")))
        .singleElement()
        .matches(one -> one.code().equals("no-rest") && one.message().contains("effort is low"));
    assertThat(deploy("left-arm", model("ada", CHANNELS, 0, "open-hand", "close-hand")))
        .singleElement()
        .matches(one -> one.code().equals("no-rest") && one.message().contains("relaxed arm"));
  }

  @Test
  void aDryRunAnswersAndRefusesAsTheRealOneButStoresNothing() {
    String bos = model("bo");
    long version = deploymentTable.version();

    DeploymentsResource.Deployed dry =
        api.deploy("left-arm", true, new DeploymentChange(bos, null, null, null));

    assertThat(dry.modelId()).isEqualTo(bos);
    assertThat(dry.warnings()).map(Warning::code).containsExactly("other-wearer");
    assertThat(api.rollBack("left-arm", true, false).modelId()).isEqualTo(old);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                api.deploy(
                    "left-arm", true, new DeploymentChange(bos, null, Map.of("x", "1"), null)));
    assertThat(deploymentTable.version()).isEqualTo(version);
  }

  @Test
  void aDeploymentThatALaterReleaseWroteIsNotReplaced() {
    deploymentTable.markUnreadable("left-arm");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> deploy("left-arm", candidate))
        .withMessageContaining("later release");
  }
}
