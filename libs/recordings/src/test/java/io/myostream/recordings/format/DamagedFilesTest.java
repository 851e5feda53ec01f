package io.myostream.recordings.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.WrittenFiles;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.Inspection;
import io.myostream.signal.problem.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a file is damaged, reading it gives a recording or one sentence. */
class DamagedFilesTest {
  private static final List<String> NASTY =
      List.of(
          "-1",
          "0",
          "99999999",
          "1e999",
          "NaN",
          "\"",
          "\n",
          "\0\0\0\0",
          "\u00ff\u00ff\u00ff\u007f",
          ",",
          " ",
          "{");

  @TempDir Path folder;

  static Stream<String> formats() {
    return Stream.concat(
        Stream.of(
            "csv",
            "utf-16",
            "gzip",
            "npy",
            "npy-gzip",
            "edf",
            "bdf",
            "wfdb",
            "ninapro",
            "ninapro-compressed",
            "biopatrec",
            "int16le",
            "manifest",
            "serial",
            "zip",
            "v4-vectors.mat",
            "v7-trials.mat",
            "v73-cell.mat",
            "gzip.h5",
            "latest.h5",
            "sheets.xlsx",
            "trial.c3d",
            "streams.xdf"),
        SampleFiles.exports().keySet().stream());
  }

  private byte[] whole(String format) throws IOException {
    String table =
        "Sample rate: 200 Hz\ntime (s),a,\"b\",label,rep\n"
            + SampleFiles.rows("%4$s,%2$s,%3$s,%5$s,1");
    return switch (format) {
      case "csv" -> table.getBytes(UTF_8);
      case "utf-16" -> table.replace(',', ';').replace('.', ',').getBytes(StandardCharsets.UTF_16);
      case "gzip" -> SampleFiles.gzip(table.getBytes(UTF_8));
      case "npy", "int16le" -> SampleFiles.npy("<f8", true, false);
      case "npy-gzip" -> SampleFiles.gzip(whole("npy"));
      case "edf", "bdf" ->
          SampleFiles.edf(
              format.equals("bdf"),
              "+0\u0014\u0014\0+0.05\u00150.1\u0014fist\u0014\0+0.3\u0014rest\u0014\0");
      case "wfdb" -> SampleFiles.wfdb(folder, 212);
      case "ninapro", "ninapro-compressed" -> SampleFiles.ninaPro(format.endsWith("compressed"));
      case "biopatrec" -> SampleFiles.bioPatRec();
      case "manifest" -> {
        Files.writeString(folder.resolve("a_1.csv"), table);
        yield "sampleRateHz: 200\nfiles: \"{subject}_{repetition}.csv\"\nlabelColumn: 4\ncolumns: [2-3]\ngestures: {rest: rest}\ntest: {repetitions: [1]}\n"
            .getBytes(UTF_8);
      }
      case "serial" -> SampleFiles.rows("10:00:0%4$.3f -> a:%2$s b:%3$s").getBytes(UTF_8);
      case "zip" -> {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
          ZipEntry entry = new ZipEntry("ann/a.csv");
          entry.setTimeLocal(LocalDateTime.of(2026, 1, 5, 12, 0));
          zip.putNextEntry(entry);
          zip.write(table.getBytes(UTF_8));
        }
        yield bytes.toByteArray();
      }
      default ->
          SampleFiles.exports().containsKey(format)
              ? SampleFiles.exports().get(format).getBytes(UTF_8)
              : WrittenFiles.bytes(format);
    };
  }

  @ParameterizedTest
  @MethodSource("formats")
  @Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aMutatedOrTruncatedFileIsReadOrClearlyRefused(String format) throws IOException {
    assertReadOrRefused(format, 30);
  }

  @Tag("thorough")
  @ParameterizedTest
  @MethodSource("formats")
  @Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void soAreHundredsOfThem(String format) throws IOException {
    assertReadOrRefused(format, Integer.getInteger("mutations", 200));
  }

  private void assertReadOrRefused(String format, int tries) throws IOException {
    byte[] whole = whole(format);
    Map<String, ?> options =
        format.equals("int16le")
            ? Map.of("format", format, "channels", 2, "sampleRateHz", 200)
            : format.startsWith("npy") ? Map.of("sampleRateHz", 200) : Map.of();
    Path file = folder.resolve(format.equals("manifest") ? "dataset.yaml" : "file.x");
    int refused = 0;

    for (int seed = 0; seed < tries; seed++) {
      Files.write(file, damage(whole, new Random(new SplittableRandom(seed).nextLong())));

      Throwable failure =
          catchThrowable(
              () -> {
                try (FileDataset dataset = FileDataset.openOrPropose(file, options)) {
                  Inspection.of(dataset, dataset.subjects(), done -> {});
                }
              });

      if (failure != null) {
        refused++;
        assertThat(failure)
            .as("seed %d", seed)
            .isOfAnyClassIn(IllegalArgumentException.class, InvalidInputException.class)
            .hasMessageContaining(folder.toString())
            .hasMessageNotContaining("\n")
            .hasMessageNotContaining("Exception");
      }
    }
    assertThat(refused).as("some damage is harmless, and some is not").isBetween(1, tries - 1);
  }

  private static byte[] damage(byte[] whole, Random random) {
    byte[] bytes =
        random.nextInt(3) == 0 ? Arrays.copyOf(whole, place(whole, random)) : whole.clone();
    for (int n = random.nextInt(4); n > 0 && bytes.length > 0; n--) {
      int at = place(bytes, random);
      byte[] patch =
          random.nextBoolean()
              ? new byte[] {(byte) random.nextInt(256)}
              : NASTY.get(random.nextInt(NASTY.size())).getBytes(StandardCharsets.ISO_8859_1);
      System.arraycopy(patch, 0, bytes, at, Math.min(patch.length, bytes.length - at));
    }
    return bytes;
  }

  /** Most often near the start, where the headers are. */
  private static int place(byte[] bytes, Random random) {
    return (int) (bytes.length * Math.pow(random.nextDouble(), 2));
  }
}
