package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** MATLAB files up to v7: NinaPro's, BioPatRec's, or any matrices of samples by channels. */
public final class MatFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "mat",
          "MATLAB v4 to v7: NinaPro, BioPatRec or any matrix",
          List.of(".mat"),
          (file, head) -> head.startsWith("MATLAB 5.0") || Mat4File.starts(head),
          MatFormat::read);

  private MatFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    try (FileChannel channel = Bytes.openSeekable(path)) {
      Variables file =
          Bytes.head(path, 6).equals("MATLAB")
              ? MatFile.read(path, channel)
              : Mat4File.read(channel);
      return VariablesReader.read(file, "MATLAB matrix", manifest, samples);
    } catch (IndexOutOfBoundsException e) {
      throw (EOFException) new EOFException("a matrix is smaller than it says").initCause(e);
    }
  }
}
