package io.myostream.recordings.format;

import io.myostream.recordings.Manifest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One kind of recording file: how to recognise it, and how to read it.
 *
 * @param name in lower case; what {@code --format} takes if the format has no detector
 * @param extensions in lower case and with their dots, for files that may be uploaded alone. Empty
 *     if a file names other files, or cannot be read without more options.
 * @param detector null if the content gives no sign, so that the user must state the format
 */
public record FileFormat(
    String name,
    String summary,
    List<String> extensions,
    @Nullable Detector detector,
    Reader reader) {

  /** Recognises a format by a file's content. */
  @FunctionalInterface
  public interface Detector {
    /** {@code head} is the start of the unpacked content, with one character for each byte. */
    boolean recognises(Path file, String head) throws IOException;
  }

  /** Streams a file's samples and labels into a collector, and says how it understood the file. */
  @FunctionalInterface
  public interface Reader {
    /** Throws {@link BadFile} or {@link java.io.EOFException} for a damaged file. */
    Reading read(Path file, Manifest manifest, SampleCollector samples) throws IOException;
  }

  public FileFormat {
    extensions = List.copyOf(extensions);
  }

  /** Recognises files whose start matches a regular expression, in which a dot is any byte. */
  public static Detector startingWith(String regex) {
    Pattern pattern = Pattern.compile(regex, Pattern.DOTALL);
    return (file, head) -> pattern.matcher(head).lookingAt();
  }
}
