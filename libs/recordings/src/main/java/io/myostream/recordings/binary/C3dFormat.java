package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.Numbers;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The analogue channels of a C3D motion-capture file. Each frame holds four values for each marker,
 * and then some samples of every analogue channel.
 */
public final class C3dFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "c3d",
          "the analogue channels of a C3D file",
          List.of(".c3d"),
          FileFormat.startingWith("[\u0002-\u0008]P.{0,30}\0"),
          C3dFormat::read);

  private static final int MAX_WORD = 0xffff;

  private final C3dParameters parameters;
  private final ByteBuffer header;
  private final int channels;
  private final int perFrame;
  private final int width;
  private final int markerBytes;
  private final int frameBytes;

  private C3dFormat(FileChannel file) throws IOException {
    parameters = new C3dParameters(file);
    header = Bytes.read(file, 0, C3dParameters.BLOCK).order(parameters.order());
    channels = (int) parameters.number("ANALOG:USED", 0);
    if (channels <= 0 || word(3) == 0) {
      throw new BadFile("it has no analogue channels; export the trial with its EMG");
    }
    Rows.requireFewChannels(channels);
    if (word(3) % channels != 0) {
      throw new BadFile(
          "its header and its parameters disagree on the analogue channels; export the trial"
              + " again");
    }
    perFrame = word(3) / channels;
    // A negative scale for the markers means that every value is a float.
    width = parameters.real(header, 12) < 0 ? Float.BYTES : Short.BYTES;
    markerBytes = 4 * word(2) * width;
    frameBytes = markerBytes + word(3) * width;
  }

  private static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    try (FileChannel file = Bytes.openSeekable(path)) {
      return new C3dFormat(file).read(file, manifest, samples);
    } catch (IndexOutOfBoundsException e) {
      throw (EOFException) new EOFException("a parameter runs past its section").initCause(e);
    }
  }

  /** The header's 16-bit words are counted from 1. */
  private int word(int number) {
    return Short.toUnsignedInt(header.getShort(2 * (number - 1)));
  }

  private Reading read(FileChannel file, Manifest manifest, SampleCollector samples)
      throws IOException {
    Reading reading = new Reading("C3D");
    double byFrames = parameters.real(header, 20) * perFrame;
    double stated = parameters.number("ANALOG:RATE", byFrames);
    reading.setRate(Math.rint(stated * 1000) / 1000, "header");
    if (byFrames > 0 && byFrames < 1e7 && Math.abs(byFrames / stated - 1) > 0.01) {
      reading.warn(
          "its frame rate gives "
              + Numbers.plain(byFrames)
              + " Hz, but its analogue rate of "
              + Numbers.plain(reading.rateHz())
              + " Hz is used");
    }
    List<String> names = parameters.texts("ANALOG:LABELS", channels);
    List<String> units = parameters.texts("ANALOG:UNITS", channels);
    List<String> descriptions = parameters.texts("ANALOG:DESCRIPTIONS", channels);
    List<Double> plates = parameters.numbers("FORCE_PLATFORM:CHANNEL");
    IntPredicate likely =
        Rows.likelyEmg(names, descriptions, units, c -> !plates.contains(c + 1.0));
    Rows rows = new Rows(names, units, likely, manifest, reading, samples);
    long start = (word(9) - 1L) * C3dParameters.BLOCK;
    if (start <= 0) {
      throw new EOFException();
    }
    long frames = frames();
    long present = Math.max(0, file.size() - start) / frameBytes;
    if (frames > present) {
      reading.warn("it is cut short: it has " + present + " of its " + frames + " frames");
    }
    readFrames(
        new BufferedInputStream(Channels.newInputStream(file.position(start)), 1 << 16),
        frames < 0 ? present : Math.min(frames, present),
        frames < 0,
        rows);
    return reading;
  }

  /** The header cannot count past 65,535, and writers have two ways round that. Else -1. */
  private long frames() {
    List<Double> first = parameters.numbers("TRIAL:ACTUAL_START_FIELD");
    List<Double> last = parameters.numbers("TRIAL:ACTUAL_END_FIELD");
    long counted = word(5) - word(4) + 1L;
    if (first.size() == 2 && last.size() == 2 && twoWords(last) > MAX_WORD) {
      return Math.max(0, twoWords(last) - twoWords(first) + 1);
    }
    double stated = parameters.number("POINT:LONG_FRAMES", parameters.number("POINT:FRAMES", 0));
    return stated > MAX_WORD ? (long) stated : word(5) == MAX_WORD ? -1 : Math.max(0, counted);
  }

  private static long twoWords(List<Double> words) {
    return (words.get(0).longValue() & MAX_WORD)
        | ((words.get(1).longValue() & MAX_WORD) << Short.SIZE);
  }

  private void readFrames(InputStream in, long frames, boolean padded, Rows rows)
      throws IOException {
    boolean unsigned = parameters.texts("ANALOG:FORMAT", 1).get(0).equalsIgnoreCase("UNSIGNED");
    double general = parameters.number("ANALOG:GEN_SCALE", 1);
    List<Double> scales = parameters.numbers("ANALOG:SCALE");
    List<Double> offsets = parameters.numbers("ANALOG:OFFSET");
    double[] scale =
        IntStream.range(0, channels)
            .mapToDouble(c -> general * (c < scales.size() ? scales.get(c) : 1))
            .toArray();
    double[] offset =
        IntStream.range(0, channels)
            .mapToDouble(c -> c < offsets.size() ? offsets.get(c) : 0)
            .map(value -> unsigned && value < 0 ? value + MAX_WORD + 1 : value)
            .toArray();
    StoredNumbers.Type whole =
        new StoredNumbers.Type(unsigned ? 'u' : 'i', Short.BYTES, parameters.order());
    ByteBuffer frame = ByteBuffer.allocate(frameBytes).order(parameters.order());
    for (long f = 0; f < frames && in.readNBytes(frame.array(), 0, frameBytes) == frameBytes; f++) {
      // With no count to go by, the zeros that fill the last block are not frames.
      if (padded
          && (frames - f) * frameBytes <= C3dParameters.BLOCK
          && frame.equals(ByteBuffer.allocate(frameBytes))) {
        break;
      }
      for (int s = 0; s < perFrame; s++) {
        int at = markerBytes + s * channels * width;
        rows.add(
            c ->
                ((width == Float.BYTES
                            ? parameters.real(frame, at + c * width)
                            : whole.read(frame, at + c * width))
                        - offset[c])
                    * scale[c]);
      }
    }
  }
}
