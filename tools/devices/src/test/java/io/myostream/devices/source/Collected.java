package io.myostream.devices.source;

import io.myostream.signal.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A sink that keeps all that it is given. A gap is kept as its length. */
final class Collected implements SampleSink {
  final List<StreamInfo> begun = new ArrayList<>();
  final List<double[]> samples = new ArrayList<>();
  final List<String> story = new ArrayList<>();
  final List<Long> numbers = new ArrayList<>();
  long garbled;
  long missing;

  @Override
  public void begin(StreamInfo info) {
    begun.add(info);
  }

  @Override
  public void sample(double[] values) {
    numbers.add(samples.size() + missing);
    samples.add(values.clone());
    story.add(Arrays.stream(values).mapToObj(Numbers::plain).collect(Collectors.joining(",")));
  }

  @Override
  public void missing(long count) {
    missing += count;
    story.add("gap of " + count);
  }

  @Override
  public void garbled(long count) {
    garbled += count;
  }

  StreamInfo info() {
    return begun.get(begun.size() - 1);
  }

  void pollUntil(SampleStream stream, int count) throws IOException {
    while (samples.size() < count) {
      stream.poll(this);
    }
  }
}
