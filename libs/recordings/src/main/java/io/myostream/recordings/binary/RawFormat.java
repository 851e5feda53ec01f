package io.myostream.recordings.binary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.problem.Remedy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** Headerless little-endian 16-bit samples, channels interleaved. */
public final class RawFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(RawFormat.NAME, "headerless 16-bit samples", List.of(), null, RawFormat::read);

  /** Its name in a manifest. */
  public static final String NAME = "int16le";

  private RawFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    Integer channels = manifest.channels();
    if (channels == null) {
      throw new BadFile(
          "the format " + NAME + " has no header, so state the number of channels",
          Remedy.STATE_CHANNELS);
    }
    Reading reading = new Reading(NAME);
    // The stated channels are the file's columns, of which options may choose some.
    Rows rows = Rows.unnamed(channels, manifest.withoutChannelCount(), reading, samples);
    ByteBuffer row = ByteBuffer.allocate(Short.BYTES * channels).order(LITTLE_ENDIAN);
    try (InputStream in = Bytes.open(file)) {
      int read;
      while ((read = in.readNBytes(row.array(), 0, row.capacity())) == row.capacity()) {
        rows.add(c -> row.getShort(Short.BYTES * c));
      }
      if (read > 0) {
        throw new BadFile(
            "its size is not a whole number of samples of "
                + channels
                + " channels; check the channel count, and whether the file is cut short");
      }
    }
    return reading;
  }
}
