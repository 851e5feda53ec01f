package io.myostream.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.Inspection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The libraries name no option, since the console shows their sentences. The command adds it. */
class AdviceTest {
  @TempDir Path folder;

  private FileDataset dataset(String rows, Map<String, ?> options) throws IOException {
    return FileDataset.open(
        Files.writeString(folder.resolve("a.csv"), rows.replace('/', '\n')), options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2/3,4/|--rate",
        "a,b/1,2/3,x/5,6/7,8/|--ignore-columns",
        "-1,5/2,25/|--delimiter"
      })
  void aRefusalGetsItsOptionFromTheCommandAlone(String rows, String option) throws IOException {
    FileDataset dataset = dataset(rows, Map.of());

    Throwable refusal = catchThrowable(() -> dataset.load("a"));

    assertThat(refusal).hasMessageNotContaining("--");
    assertThat(Advice.on(refusal)).contains(option);
  }

  @Test
  void aWarningGetsItsOptionFromTheCommandAlone() throws IOException {
    FileDataset flat = dataset("a,b/0.5,2.5/0.5,-4.5/0.5,1.5/", Map.of("sampleRateHz", 200));

    assertThat(Inspection.of(flat, flat.subjects(), done -> {}).warnings())
        .containsExactly("flat signal on channel 1; check the electrode, or leave the column out");
    assertThat(Inspection.of(flat, flat.subjects(), done -> {}, Advice::worded).warnings())
        .singleElement()
        .asString()
        .endsWith("leave the column out (use --ignore-columns)");
  }

  @Test
  void aFailureWithNoRemedyGetsNoAdvice() {
    assertThat(Advice.on(new IllegalArgumentException("no"))).isEmpty();
  }
}
