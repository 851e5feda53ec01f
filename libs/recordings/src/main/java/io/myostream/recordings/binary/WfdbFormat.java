package io.myostream.recordings.binary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** WFDB records: a text header, and signal files beside it in format 16 or 212. */
public final class WfdbFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "wfdb",
          "a WFDB record in format 16 or 212",
          List.of(),
          (file, head) -> isHeader(head) || isSignalFile(file),
          (file, manifest, samples) ->
              read(
                  isHeader(Bytes.head(file, WfdbFormat.HEAD_BYTES)) ? file : headerBeside(file),
                  manifest,
                  samples));

  private static final String COMMENTS = "(?:\\s*+#.*+\\R)*+\\s*+";

  /** A name and the number of signals, then a line with a file and its format; or segments. */
  private static final Pattern HEADER =
      Pattern.compile(
          COMMENTS
              + "[\\w.-]++(?:/\\d++\\h++\\d|\\h++\\d++.*+\\R"
              + COMMENTS
              + "\\S+\\.[a-zA-Z]\\w*+\\h++\\d)");

  private static final Pattern STORAGE =
      Pattern.compile("(16|212)(?:x1)?(?::0)?(?:\\+(\\d{1,9}))?");
  private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\((.+)\\))?(?:/(.+))?");
  private static final int HEAD_BYTES = 4096;
  private static final int MAX_HEADER = 1 << 20;

  /** What the specification takes for a gain that is missing or 0. */
  private static final double DEFAULT_GAIN = 200;

  private record Channel(
      String file,
      boolean packed,
      int skip,
      double gain,
      double baseline,
      String unit,
      String name) {}

  private WfdbFormat() {}

  /** Whether a file that starts like this is a header. */
  public static boolean isHeader(String head) {
    return HEADER.matcher(head).lookingAt();
  }

  /** A signal file has no mark of its own, but the header beside it names it. */
  private static boolean isSignalFile(Path file) throws IOException {
    Path header = headerBeside(file);
    if (!Files.isRegularFile(header)) {
      return false;
    }
    String head = Bytes.head(header, HEAD_BYTES);
    return isHeader(head) && head.contains("\n" + file.getFileName());
  }

  private static Path headerBeside(Path file) {
    return file.resolveSibling(
        String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "") + ".hea");
  }

  /** Reads the record that a header describes into the collector. */
  public static Reading read(Path header, Manifest manifest, SampleCollector samples)
      throws IOException {
    List<String[]> lines =
        Bytes.head(header, MAX_HEADER)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .map(line -> line.split("\\s+", 9))
            .toList();
    String[] record = lines.get(0);
    if (record[0].contains("/")) {
      throw new BadFile("it is a WFDB record of several segments; read each segment's own header");
    }
    double count = BadFile.number(record[1], "its number of signals");
    if (count < 1 || count > Math.min(lines.size() - 1, Manifest.MAX_CHANNELS)) {
      throw new BadFile(
          "its header announces " + record[1] + " signals, but describes " + (lines.size() - 1));
    }
    List<Channel> channels =
        lines.subList(1, (int) count + 1).stream().map(WfdbFormat::channel).toList();
    Reading reading = new Reading("WFDB");
    if (record.length > 2) {
      reading.setRate(
          BadFile.number(record[2].replaceFirst("/.*", ""), "its sample rate"), "header");
    }
    List<String> names = channels.stream().map(Channel::name).toList();
    List<String> units = channels.stream().map(Channel::unit).toList();
    Rows rows =
        new Rows(
            names,
            units,
            Rows.likelyEmg(names, names, units, c -> true),
            manifest,
            reading,
            samples);
    double missing = requireNonNullElse(manifest.missingValue(), Double.NEGATIVE_INFINITY);
    samples.setMissingValue(missing);
    long length = record.length > 3 ? (long) BadFile.number(record[3], "its number of samples") : 0;
    readSamples(header, channels, length > 0 ? length : Long.MAX_VALUE, missing, rows);
    if (samples.count() < length) {
      reading.warn("it is cut short: it has " + samples.count() + " of its " + length + " samples");
    }
    return reading;
  }

  private static Channel channel(String[] fields) {
    Matcher storage = STORAGE.matcher(fields.length > 1 ? fields[1] : "");
    if (!storage.matches()) {
      throw new BadFile(
          "it has a signal that is not in plain WFDB format 16 or 212; convert the record with"
              + " WFDB's xform, or to text with rdsamp -c -p -v");
    }
    if (!fields[0].matches("[\\w-][\\w.-]*")) {
      throw new BadFile(
          "its signal file "
              + fields[0]
              + " must lie beside the header, and be named without a folder");
    }
    Matcher gain = GAIN.matcher(fields.length > 2 ? fields[2] : "0");
    if (!gain.matches()) {
      throw new BadFile(
          "its header has the gain '" + fields[2] + "', which is not of the form 200(0)/mV");
    }
    double factor = BadFile.number(gain.group(1), "a gain in its header");
    double baseline =
        BadFile.number(
            requireNonNullElse(gain.group(2), fields.length > 4 ? fields[4] : "0"),
            "a baseline in its header");
    return new Channel(
        fields[0],
        storage.group(1).equals("212"),
        Integer.parseInt(requireNonNullElse(storage.group(2), "0")),
        factor == 0 ? DEFAULT_GAIN : factor,
        baseline,
        requireNonNullElse(gain.group(3), "mV"),
        fields.length > 8 ? fields[8] : "");
  }

  private static void readSamples(
      Path header, List<Channel> channels, long length, double missing, Rows rows)
      throws IOException {
    Map<String, SignalFile> files = new HashMap<>();
    try {
      SignalFile[] sources = new SignalFile[channels.size()];
      for (int c = 0; c < sources.length; c++) {
        Channel channel = channels.get(c);
        if (!files.containsKey(channel.file())) {
          files.put(channel.file(), new SignalFile(header.resolveSibling(channel.file()), channel));
        }
        sources[c] = requireNonNull(files.get(channel.file()));
      }
      double[] row = new double[sources.length];
      for (long i = 0; i < length; i++) {
        for (int c = 0; c < row.length; c++) {
          int stored = sources[c].next();
          // Each format keeps its lowest value for a sample that is invalid.
          boolean invalid = stored == (sources[c].packed ? -(1 << 11) : Short.MIN_VALUE);
          row[c] =
              invalid ? missing : (stored - channels.get(c).baseline()) / channels.get(c).gain();
          if (sources[c].ended) {
            return;
          }
        }
        rows.add(c -> row[c]);
      }
    } finally {
      for (SignalFile file : files.values()) {
        file.in.close();
      }
    }
  }

  /** The values of one signal file, whose signals take turns. */
  private static final class SignalFile {
    final InputStream in;
    boolean ended;
    private final boolean packed;

    /** Format 212 packs two 12-bit values into three bytes. The middle one waits here, or -1. */
    private int shared = -1;

    SignalFile(Path file, Channel first) throws IOException {
      if (!Files.isRegularFile(file)) {
        throw new BadFile(
            "its signal file " + first.file() + " is missing; put it beside the header");
      }
      packed = first.packed();
      in = new BufferedInputStream(Files.newInputStream(file));
      in.skipNBytes(Math.min(first.skip(), Files.size(file)));
    }

    int next() throws IOException {
      int low = in.read();
      int high = shared >= 0 ? shared >> 4 : in.read();
      ended = low < 0 || high < 0;
      if (!packed) {
        return (short) ((high << 8) | low);
      }
      shared = shared >= 0 ? -1 : high;
      return (((high & 0xf) << 8) | low) << 20 >> 20;
    }
  }
}
