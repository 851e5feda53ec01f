package io.myostream.recordings.format;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.reader.Readers;
import java.nio.file.Path;

/**
 * The former home of the table of file formats.
 *
 * @deprecated use {@link Readers}
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester")
public final class Formats {
  private Formats() {}

  /** The same as {@link Readers#read}. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples) {
    return Readers.read(file, manifest, samples);
  }
}
