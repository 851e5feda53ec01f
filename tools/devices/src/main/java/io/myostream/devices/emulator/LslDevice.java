package io.myostream.devices.emulator;

import io.myostream.devices.link.DeviceException;
import io.myostream.devices.link.Link;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslOutlet;
import io.myostream.devices.lsl.LslStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** An amplifier's LSL outlet, on this machine alone, with evenly spaced time stamps. */
final class LslDevice implements EmulatedDevice {

  private final String name;
  private final double rateHz;
  private final Lsl lsl = Lsl.load(Lsl.Scope.MACHINE);
  private final LslOutlet outlet;
  private final List<Runnable> waiting = new ArrayList<>();
  private volatile boolean streaming;
  private volatile double stamp;

  LslDevice(String name, int channels, double rateHz) throws DeviceException {
    this.name = name;
    this.rateHz = rateHz;
    outlet =
        LslOutlet.ofNumbers(
            lsl,
            name,
            "EMG",
            rateHz,
            IntStream.rangeClosed(1, channels)
                .mapToObj(c -> new LslStream.Channel("emg" + c, "microvolts", "EMG"))
                .toList());
  }

  @Override
  public String source() {
    return "lsl:" + name;
  }

  @Override
  public void serve() throws InterruptedException {
    boolean readers = outlet.hasReaders();
    if (readers && !streaming) {
      stamp = lsl.clock();
    }
    streaming = readers;
    Thread.sleep(Link.READ_TIMEOUT_MILLIS);
  }

  @Override
  public boolean isStreaming() {
    return streaming;
  }

  @Override
  public void add(float[] sample, Supplier<Faults.Fate> fate) {
    double next = stamp + 1 / rateHz;
    stamp = next;
    if (fate.get() == Faults.Fate.WHOLE) {
      float[] values = sample.clone();
      waiting.add(() -> outlet.push(values, next));
    }
  }

  @Override
  public void flush() {
    waiting.forEach(Runnable::run);
    waiting.clear();
  }

  @Override
  public void close() {
    outlet.close();
  }
}
