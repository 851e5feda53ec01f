package io.myostream.devices.source;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.link.Link;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslInlet;
import io.myostream.devices.lsl.LslStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A Lab Streaming Layer stream. If some of its channels are typed as EMG, it takes only those.
 *
 * <p>Many senders stamp a whole chunk alike, or by a jittery clock. So a jump in the time stamps is
 * a gap only after a second in which they were evenly spaced.
 */
final class LslSamples implements SampleStream {
  private static final double RESOLVE_SECONDS = 1;
  private static final double MIN_GAP_SECONDS = 0.02;
  private static final double MAX_GAP_SECONDS = 60;
  private static final Map<String, String> UNITS =
      Map.of("microvolts", "uV", "millivolts", "mV", "volts", "V");

  private final LslInlet inlet;
  private final int[] chosen;
  private final StreamInfo info;
  private final double[] sample;
  private boolean begun;
  private double lastStamp = Double.NaN;
  private long evenSteps;

  private LslSamples(LslInlet inlet, List<String> wanted) {
    this.inlet = inlet;
    LslStream stream = inlet.stream();
    if (stream.text()) {
      throw new IllegalArgumentException(
          "the LSL stream '" + stream.name() + "' holds text, not signal; name another");
    }
    List<LslStream.Channel> channels =
        stream.channels().isEmpty()
            ? Collections.nCopies(stream.channelCount(), new LslStream.Channel("", "", ""))
            : stream.channels();
    List<String> labels = channels.stream().map(LslStream.Channel::label).toList();
    Predicate<LslStream.Channel> emg = channel -> channel.type().equalsIgnoreCase("EMG");
    boolean typed = channels.stream().anyMatch(emg);
    chosen =
        wanted.isEmpty()
            ? IntStream.range(0, channels.size())
                .filter(c -> !typed || emg.test(channels.get(c)))
                .toArray()
            : ChosenChannels.find(wanted, labels);
    sample = new double[chosen.length];
    String unit = channels.get(chosen[0]).unit();
    info =
        new StreamInfo(
            "the LSL stream " + stream.name() + " on " + stream.host(),
            Arrays.stream(chosen).mapToObj(labels::get).toList(),
            stream.rateHz(),
            UNITS.getOrDefault(unit.toLowerCase(Locale.ROOT), unit),
            Set.of(StreamInfo.Trait.QUEUES));
  }

  static SampleStream open(Lsl lsl, String name, List<String> wanted) throws DeviceException {
    LslInlet inlet = LslInlet.open(lsl, name, RESOLVE_SECONDS);
    try {
      return new LslSamples(inlet, wanted);
    } catch (IllegalArgumentException e) {
      inlet.close();
      throw e;
    }
  }

  @Override
  public void poll(SampleSink sink) throws DeviceException {
    if (!begun) {
      begun = true;
      sink.begin(info);
    }
    inlet.pull(
        Link.READ_TIMEOUT_MILLIS / 1000.0,
        (values, stamp) -> {
          double seconds = stamp - lastStamp;
          double steps = seconds * info.rateHz();
          if (evenSteps > info.rateHz()
              && steps > 1.5
              && seconds > MIN_GAP_SECONDS
              && seconds < MAX_GAP_SECONDS) {
            sink.missing(Math.round(steps) - 1);
          }
          evenSteps = Math.abs(steps - 1) < 0.25 ? evenSteps + 1 : 0;
          lastStamp = stamp;
          Arrays.setAll(sample, c -> values[chosen[c]]);
          sink.sample(sample);
        });
  }

  @Override
  public String silenceAdvice() {
    return info.description() + " sends no usable samples; start the recording in its program";
  }

  @Override
  public void close() {
    inlet.close();
  }
}
