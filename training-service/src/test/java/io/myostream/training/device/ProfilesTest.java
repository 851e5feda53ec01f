package io.myostream.training.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import jakarta.ws.rs.ForbiddenException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProfilesTest {
  private static final Grant GATEWAY = new Grant("g", Role.GATEWAY, List.of("arm"));

  private final InMemoryTable<DeviceProfile> table = new InMemoryTable<>();
  private final Profiles profiles = new Profiles(table);
  private final ProfilesResource api = new ProfilesResource(profiles);

  @Test
  void aChangeKeepsTheOtherValuesAndFillingInKeepsAll() {
    profiles.change("arm", new Profile("ann", false, null, 50.0));
    assertThat(profiles.fillIn("arm", new Profile("bo", true, true, 60.0)))
        .isEqualTo(new Profile("ann", false, true, 50.0));
    assertThat(profiles.change("arm", new Profile(null, true, null, 0.0)))
        .isEqualTo(new Profile("ann", true, true, null));
  }

  @Test
  void aGatewayDescribesItsOwnSignalAndNeitherSetsNorSeesTheWearer() {
    profiles.change("arm", new Profile("ann", null, null, null));
    Profile ring = new Profile(null, true, null, null);

    assertThat(api.change(GATEWAY, "arm", false, ring).profile()).isEqualTo(ring);
    assertThatThrownBy(() -> api.change(GATEWAY, "leg", false, ring))
        .isInstanceOf(ForbiddenException.class);
    assertThatThrownBy(() -> api.change(GATEWAY, "arm", false, new Profile("bo", null, null, null)))
        .isInstanceOf(ForbiddenException.class);
    assertThat(profiles.all()).isEqualTo(Map.of("arm", new Profile("ann", true, null, null)));
  }

  @Test
  void aForgottenWearerLeavesOnlyWhatDescribesTheDevice() {
    profiles.change("arm", new Profile("ann", true, null, null));
    profiles.change("leg", new Profile("ann", null, null, null));
    profiles.change("other", new Profile("bo", null, null, null));

    assertThat(profiles.forget("ann")).isEqualTo(2);
    assertThat(profiles.all())
        .isEqualTo(
            Map.of(
                "arm",
                new Profile(null, true, null, null),
                "other",
                new Profile("bo", null, null, null)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-50, 5, Double.NaN})
  void aFrequencyThatNoMainsHasIsRefused(double hz) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> profiles.change("arm", new Profile(null, null, null, hz)))
        .withMessageContaining("50 or 60");
    assertThat(table.view()).isEmpty();
  }
}
