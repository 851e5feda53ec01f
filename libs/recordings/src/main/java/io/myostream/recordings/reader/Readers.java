package io.myostream.recordings.reader;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.binary.C3dFormat;
import io.myostream.recordings.binary.EdfFormat;
import io.myostream.recordings.binary.Hdf5Format;
import io.myostream.recordings.binary.MatFormat;
import io.myostream.recordings.binary.NpyFormat;
import io.myostream.recordings.binary.RawFormat;
import io.myostream.recordings.binary.WfdbFormat;
import io.myostream.recordings.binary.XdfFormat;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.table.TableFormat;
import io.myostream.recordings.table.WorkbookFormat;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The table of file formats. It picks the reader for a file by the file's content. */
public final class Readers {
  /** All formats, in the order in which they are tried. Text is what no other format claims. */
  public static final List<FileFormat> ALL =
      List.of(
          MatFormat.FORMAT,
          Hdf5Format.FORMAT,
          NpyFormat.FORMAT,
          XdfFormat.FORMAT,
          C3dFormat.FORMAT,
          EdfFormat.FORMAT,
          WfdbFormat.FORMAT,
          WorkbookFormat.FORMAT,
          RawFormat.FORMAT,
          TableFormat.FORMAT);

  private static final int HEAD_BYTES = 4096;

  private Readers() {}

  /** The extensions of the files that may be uploaded alone, such as {@code .csv}. */
  public static List<String> extensions() {
    return ALL.stream()
        .flatMap(format -> format.extensions().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** The names of the formats that cannot be recognised, and so must be stated. */
  public static List<String> statedNames() {
    return ALL.stream().filter(format -> format.detector() == null).map(FileFormat::name).toList();
  }

  /** Reads a file into the collector. Whatever is wrong with the file is one sentence naming it. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples) {
    try {
      Double marker = manifest.missingValue();
      if (marker != null) {
        samples.setMissingValue(marker);
      }
      Reading reading = formatOf(file, manifest.format()).reader().read(file, manifest, samples);
      if (samples.count() == 0) {
        throw new BadFile("it holds no samples");
      }
      samples.flush();
      samples.reportMissing(reading);
      ReadOption.warnOfUnused(manifest, reading);
      return reading;
    } catch (BadFile e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    } catch (EOFException | ZipException e) {
      throw new IllegalArgumentException(
          file + ": it is cut short or corrupt; copy it again from its source", e);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  private static FileFormat formatOf(Path file, @Nullable String stated) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadFile(
          "it is read more than once, so it must be a file and not a pipe; save it first");
    }
    if (stated != null) {
      return named(stated);
    }
    String head = Bytes.head(file, HEAD_BYTES);
    if (head.isEmpty()) {
      throw new BadFile("it is empty");
    }
    for (FileFormat format : ALL) {
      FileFormat.Detector detector = format.detector();
      if (!format.equals(TableFormat.FORMAT)
          && detector != null
          && detector.recognises(file, head)) {
        return format;
      }
    }
    UnsupportedFormats.refuse(head);
    return TableFormat.FORMAT;
  }

  private static FileFormat named(String stated) {
    return ALL.stream()
        .filter(format -> format.detector() == null && format.name().equals(stated))
        .findFirst()
        .orElseThrow(
            () ->
                new BadFile(
                    "the format '"
                        + stated
                        + "' is unknown; only "
                        + String.join(" or ", statedNames())
                        + " needs stating, the others are recognised by content"));
  }
}
