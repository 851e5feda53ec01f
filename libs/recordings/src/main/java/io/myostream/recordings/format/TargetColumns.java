package io.myostream.recordings.format;

import io.myostream.recordings.Manifest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the columns that hold continuous targets. */
public final class TargetColumns {
  /** A column whose header starts like this is a target without being named as one. */
  public static final String PREFIX = "target:";

  private TargetColumns() {}

  /** The name of each target by its column, counted from 0, in the order named. */
  public static Map<Integer, String> find(Manifest manifest, List<String> headers) {
    List<String> names =
        headers.stream().map(h -> isMarked(h) ? h.substring(PREFIX.length()).strip() : h).toList();
    List<Integer> columns;
    try {
      columns =
          manifest.targets().isEmpty()
              ? IntStream.range(0, names.size())
                  .filter(c -> isMarked(headers.get(c)))
                  .boxed()
                  .toList()
              : manifest.targets().stream()
                  .flatMap(
                      one ->
                          ColumnChoice.find(List.of(one), isMarked(one) ? headers : names).stream())
                  .distinct()
                  .toList();
    } catch (BadFile e) {
      throw (BadFile) new BadFile("a target is missing: " + e.getMessage()).initCause(e);
    }
    List<Integer> channels = ColumnChoice.find(manifest.columns(), headers);
    Map<Integer, String> found = new LinkedHashMap<>();
    for (int c : columns) {
      String name = names.get(c).isBlank() ? "column" + (c + 1) : names.get(c);
      if (channels.contains(c)) {
        throw new BadFile(
            "'"
                + name
                + "' is named both as a channel and as a target, so a model would be given its"
                + " own answer; leave it out of the channels");
      }
      found.put(c, name);
    }
    return found;
  }

  /** Whether the header itself says that its column is a target. */
  public static boolean isMarked(String header) {
    return header.startsWith(PREFIX) && header.length() > PREFIX.length();
  }
}
