package io.myostream.recordings.format;

import io.myostream.recordings.Manifest;
import io.myostream.signal.problem.Remedy;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Takes rows apart that hold several samples each, as the stated number of channels implies. */
public final class RowPacking {
  private static final Pattern CHANNEL =
      Pattern.compile("(?i)(?:ch|chan|channel|emg|electrode|sensor)[ _-]?(\\d+)");

  private final int samplesPerRow;
  private final boolean byChannel;
  private final double[] sample;

  /** Names the reading's channels, given the names of the columns of signal. */
  public RowPacking(List<String> columns, Manifest manifest, Reading reading) {
    Integer stated = manifest.channels();
    int channels = stated == null ? columns.size() : stated;
    reading.applied(ReadOption.CHANNEL_COUNT);
    if (columns.size() % channels != 0) {
      throw new BadFile(
          "it has "
              + columns.size()
              + " columns of signal, which make no whole samples of the stated "
              + channels
              + " channels; choose the columns",
          Remedy.CHOOSE_COLUMNS);
    }
    samplesPerRow = columns.size() / channels;
    sample = new double[channels];
    if (samplesPerRow == 1) {
      byChannel = false;
      columns.forEach(reading::channel);
      return;
    }
    reading.applied(ReadOption.ROW_ORDER);
    List<String> numbers =
        columns.stream()
            .map(CHANNEL::matcher)
            .filter(Matcher::find)
            .map(found -> found.group(1))
            .toList();
    boolean named =
        numbers.size() == columns.size() && numbers.stream().distinct().count() == channels;
    byChannel =
        manifest.rowOrder() == null
            ? named && numbers.get(0).equals(numbers.get(1))
            : "channels".equals(manifest.rowOrder());
    if (!named && manifest.rowOrder() == null) {
      reading.warn(
          "each row is read as "
              + samplesPerRow
              + " samples of "
              + channels
              + " channels, one whole sample after another; if it runs channel by channel, say so",
          Remedy.STATE_ROW_ORDER);
    }
    IntStream.range(0, channels).forEach(c -> reading.channel(""));
  }

  public int samplesPerRow() {
    return samplesPerRow;
  }

  /** One of a row's samples. The next call overwrites the array. */
  public double[] sample(double[] row, int index) {
    if (samplesPerRow == 1) {
      return row;
    }
    for (int c = 0; c < sample.length; c++) {
      sample[c] = row[byChannel ? c * samplesPerRow + index : index * sample.length + c];
    }
    return sample;
  }
}
