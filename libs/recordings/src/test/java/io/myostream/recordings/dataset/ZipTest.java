package io.myostream.recordings.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.recordings.SampleFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZipTest {
  private static final String TABLE = "time,a,b\n" + SampleFiles.rows("%4$s,%2$s,%3$s");

  @TempDir Path folder;

  private Path zip(Charset names, Map<String, String> entries) throws IOException {
    Path file = folder.resolve("study.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file), names)) {
      for (Map.Entry<String, String> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  @Test
  void aZippedFolderIsReadByItsManifestUntilItIsClosed() throws IOException {
    FileDataset dataset =
        FileDataset.open(
            zip(
                UTF_8,
                Map.of(
                    "top/dataset.yaml",
                    "files: '{subject}/{gesture}.csv'",
                    "top/ann/fist.csv",
                    TABLE,
                    "__MACOSX/top/._x",
                    "")),
            Map.of());

    assertThat(dataset.load("ann").get(0).signal()).isEqualTo(SampleFiles.SIGNAL);
    dataset.close();
    assertThatThrownBy(() -> dataset.load("ann")).hasMessageContaining("study.zip");
  }

  @Test
  void anArchiveFromWindowsGetsAProposal() throws IOException {
    Path file =
        zip(Charset.forName("IBM437"), Map.of("x\\serré_1.csv", TABLE, "x\\rest_1.csv", TABLE));

    try (FileDataset dataset = FileDataset.openOrPropose(file, Map.of())) {
      assertThat(dataset.subjects()).containsExactly("study");
      assertThat(dataset.proposal().orElseThrow().parts().get("gesture"))
          .containsExactly("rest", "serré");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "../a.csv,leads out of the archive",
    "1/2/3/4/5/6/7/8/9/0/1/2/3/4/5/6/a.csv,nests more than 16",
    "inner.zip,an archive within it is not opened",
    "a.csv,study.zip/a.csv: it has no rows of numbers"
  })
  void aRefusalNamesTheArchiveAndTheCause(String entry, String cause) throws IOException {
    Path file = zip(UTF_8, Map.of(entry, "words"));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileDataset.openOrPropose(file, Map.of()).load("study"))
        .withMessageStartingWith(file.toString())
        .withMessageContaining(cause);
  }

  @Test
  void anArchiveThatIsCutOrTooLargeIsRefused() throws IOException {
    Path file = zip(UTF_8, Map.of("a.csv", TABLE));
    byte[] bytes = Files.readAllBytes(file);
    int directory = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");

    Files.write(file, Arrays.copyOf(bytes, directory));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileDataset.openOrPropose(file, Map.of()))
        .withMessageContaining("cut short");
    Files.write(
        file,
        ByteBuffer.wrap(bytes)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(directory + 24, 1 << 30)
            .array());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileDataset.openOrPropose(file, Map.of()))
        .withMessageContaining("more than 256 MB");
  }
}
