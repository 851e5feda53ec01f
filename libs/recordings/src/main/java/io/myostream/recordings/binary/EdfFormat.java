package io.myostream.recordings.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.binary.EdfHeader.Channel;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.problem.Remedy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * EDF, EDF+, BDF and BDF+. It reads the signals that say they are EMG, or else the fastest ones.
 */
public final class EdfFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "edf",
          "EDF, EDF+ and BDF",
          List.of(".edf", ".bdf"),
          FileFormat.startingWith("\u00ffBIOSEMI|0 {7}[^\r\n]{160}\\d\\d\\D\\d\\d\\D"),
          EdfFormat::read);

  private EdfFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    try (InputStream in = Bytes.open(file)) {
      EdfHeader header = EdfHeader.read(in);
      Reading reading = new Reading(header.variant());
      List<Channel> all = header.channels();
      Rows rows =
          new Rows(
              all.stream().map(Channel::label).toList(),
              all.stream().map(Channel::unit).toList(),
              defaultSignals(all),
              manifest,
              reading,
              samples);
      Channel first = all.get(rows.used()[0]);
      if (Arrays.stream(rows.used())
          .mapToObj(all::get)
          .anyMatch(
              channel -> channel.perRecord() != first.perRecord() || channel.isAnnotations())) {
        throw new BadFile(
            "the chosen signals do not all have one sample rate; choose other columns",
            Remedy.CHOOSE_COLUMNS);
      }
      reading.setRate(first.perRecord() / header.recordSeconds(), "header");

      EdfAnnotations annotations = new EdfAnnotations(reading.rateHz());
      List<Channel> noted = all.stream().filter(Channel::isAnnotations).toList();
      byte[] record = new byte[header.recordBytes()];
      long count = 0;
      for (;
          count != header.records() && in.readNBytes(record, 0, record.length) == record.length;
          count++) {
        for (Channel channel : noted) {
          annotations.add(
              new String(record, channel.start(), channel.perRecord() * header.width(), UTF_8),
              channel.equals(noted.get(0)),
              samples.count());
        }
        for (int i = 0; i < first.perRecord(); i++) {
          int index = i;
          rows.addSignal(c -> value(record, all.get(c), index, header.width()));
        }
        rows.targets()
            .forEach(
                (c, track) -> {
                  track.setStride((double) first.perRecord() / all.get(c).perRecord());
                  for (int i = 0; i < all.get(c).perRecord(); i++) {
                    track.add(value(record, all.get(c), i, header.width()));
                  }
                });
      }
      if (count < header.records()) {
        reading.warn(
            "it is cut short: it has " + count + " of its " + header.records() + " records");
      }
      if (manifest.labelColumn() == null) {
        annotations.label(samples, reading);
      }
      return reading;
    }
  }

  private static IntPredicate defaultSignals(List<Channel> all) {
    IntPredicate wanted =
        Rows.likelyEmg(
            all.stream().map(Channel::label).toList(),
            all.stream().map(Channel::transducer).toList(),
            all.stream().map(Channel::unit).toList(),
            c -> all.get(c).isSignal());
    int fastest =
        IntStream.range(0, all.size())
            .filter(wanted)
            .map(c -> all.get(c).perRecord())
            .max()
            .orElse(0);
    return wanted.and(c -> all.get(c).perRecord() == fastest);
  }

  /** Values are little-endian two's complement, of 16 or 24 bits. */
  private static double value(byte[] record, Channel channel, int index, int width) {
    int at = channel.start() + index * width;
    int stored = record[at + width - 1];
    for (int b = width - 2; b >= 0; b--) {
      stored = (stored << 8) | Byte.toUnsignedInt(record[at + b]);
    }
    return stored * channel.gain() + channel.offset();
  }
}
