package io.myostream.recordings.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Known samples in any mix of layouts come back as they were, or are refused. */
class RandomLayoutsTest {
  @TempDir Path folder;

  @Test
  void noMixGivesOtherValues() throws IOException {
    check(200);
  }

  @Tag("thorough")
  @Test
  void norDoThousands() throws IOException {
    check(Integer.getInteger("layouts", 5000));
  }

  private void check(int tables) throws IOException {
    List<String> wrong = new ArrayList<>();
    List<String> refused = new ArrayList<>();
    for (int seed = 0; seed < tables; seed++) {
      RandomTable table = new RandomTable(seed);
      String text = table.text();
      String shown = "seed " + seed + ": " + text.lines().limit(9).toList();
      try {
        Recording read = SampleFiles.read(folder, text.getBytes(UTF_8), table.options);
        if (!read.signal().equals(table.signal) || read.info().sampleRateHz() != table.rate) {
          wrong.add(shown + " gave " + read.info() + "\n");
        }
      } catch (IllegalArgumentException e) {
        refused.add(shown + " gave " + e.getMessage() + "\n");
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(refused)
        .as("a reader that refused everything would pass")
        .hasSizeLessThan(tables / 25);
  }
}
