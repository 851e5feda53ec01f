package io.myostream.devices.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LslTest {
  @Test
  void aMissingLibraryGetsASentenceOnHowToInstallIt(@TempDir Path folder) {
    assertThatThrownBy(() -> Lsl.find(Map.of(Lsl.LIBRARY_VARIABLE, folder.toString())))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("conda install -c conda-forge liblsl");
  }

  @Test
  @EnabledIfEnvironmentVariable(named = Lsl.LIBRARY_VARIABLE, matches = ".+")
  void anInletGetsAnOutletsDescriptionSamplesAndStamps() throws IOException {
    Lsl lsl = Lsl.load(Lsl.Scope.MACHINE);
    String name = "Zoë's \"arm\" " + UUID.randomUUID();
    List<LslStream.Channel> channels =
        List.of(new LslStream.Channel("a", "µV", "EMG"), new LslStream.Channel("b", "", ""));
    try (LslOutlet outlet = LslOutlet.ofNumbers(lsl, name, "EMG", 250, channels);
        LslInlet inlet = openOnceFound(lsl, name)) {
      assertThat(inlet.stream().channels()).isEqualTo(channels);
      assertThat(inlet.stream().rateHz()).isEqualTo(250);
      outlet.push(new float[] {1, -2}, 10);
      outlet.push(new float[] {3.5f, 4}, 11);
      outlet.push(new float[] {5, 6}, 12);
      List<Double> got = new ArrayList<>();
      while (got.size() < 9) {
        inlet.pull(0.1, (values, stamp) -> got.addAll(List.of(values[0], values[1], stamp)));
      }
      assertThat(got).containsExactly(1.0, -2.0, 10.0, 3.5, 4.0, 11.0, 5.0, 6.0, 12.0);
    }
  }

  private static LslInlet openOnceFound(Lsl lsl, String name) {
    while (true) {
      try {
        return LslInlet.open(lsl, name, 0.3);
      } catch (IOException notYet) {
        assertThat(notYet).hasMessageContaining("no LSL stream");
      }
    }
  }
}
