package io.myostream.devices.source;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.ColumnChoice;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Passes on some of a device's channels. */
final class ChosenChannels implements SampleStream {
  private final SampleStream device;
  private final List<String> wanted;
  private int[] chosen = new int[0];
  private double[] sample = new double[0];

  private ChosenChannels(SampleStream device, List<String> wanted) {
    this.device = device;
    this.wanted = wanted;
  }

  /** The source with only these channels, or as it is if none is named. */
  static Source of(Source source, List<String> wanted) {
    return wanted.isEmpty() ? source : () -> new ChosenChannels(source.open(), wanted);
  }

  /** The places of the wanted columns among these, or a refusal. */
  static int[] find(List<String> wanted, List<String> names) {
    try {
      return ColumnChoice.find(wanted, names).stream().mapToInt(Integer::intValue).toArray();
    } catch (BadFile e) {
      throw new IllegalArgumentException("--columns does not fit the device: " + e.getMessage(), e);
    }
  }

  @Override
  public void poll(SampleSink sink) throws IOException {
    device.poll(
        new SampleSink() {
          @Override
          public void begin(StreamInfo all) {
            chosen = find(wanted, all.names());
            sample = new double[chosen.length];
            sink.begin(
                new StreamInfo(
                    all.description(),
                    Arrays.stream(chosen).mapToObj(all.names()::get).toList(),
                    all.rateHz(),
                    all.unit(),
                    all.traits().stream()
                        .filter(trait -> trait != StreamInfo.Trait.RING)
                        .collect(Collectors.toSet())));
          }

          @Override
          public void sample(double[] values) {
            Arrays.setAll(sample, c -> values[chosen[c]]);
            sink.sample(sample);
          }

          @Override
          public void missing(long samples) {
            sink.missing(samples);
          }

          @Override
          public void garbled(long count) {
            sink.garbled(count);
          }
        });
  }

  @Override
  public String silenceAdvice() {
    return device.silenceAdvice();
  }

  @Override
  public void close() {
    device.close();
  }
}
