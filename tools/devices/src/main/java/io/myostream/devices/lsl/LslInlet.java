package io.myostream.devices.lsl;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import io.myostream.devices.link.DeviceException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A subscription to an LSL stream. Only one thread may use it. */
public final class LslInlet implements AutoCloseable {
  private static final int BUFFER_SECONDS = 10;
  private static final int MAX_PULL_SAMPLES = 256;
  private static final int MAX_MATCHES = 16;
  private static final double OPEN_TIMEOUT_SECONDS = 5;

  /** Receives samples. The array is used again for the next one. */
  public interface Receiver {
    /** One sample, with its time stamp on the sender's clock, in seconds. */
    void accept(double[] values, double stamp);
  }

  private final LslLibrary api;
  private final Pointer inlet;
  private final LslStream stream;
  private final Memory values;
  private final Memory stamps = new Memory((long) MAX_PULL_SAMPLES * Double.BYTES);
  private final double[] sample;
  private final int[] error = new int[1];

  private LslInlet(LslLibrary api, Pointer inlet, LslStream stream) {
    this.api = api;
    this.inlet = inlet;
    this.stream = stream;
    sample = new double[stream.channelCount()];
    values = new Memory((long) MAX_PULL_SAMPLES * Math.max(1, sample.length) * Double.BYTES);
  }

  /**
   * Subscribes to the one stream that has this name or source id. If it is lost, it is not looked
   * for again.
   *
   * @throws DeviceException if none answers within the time, or several do
   */
  public static LslInlet open(Lsl lsl, String name, double waitSeconds) throws DeviceException {
    LslLibrary api = lsl.api;
    Pointer[] found = new Pointer[MAX_MATCHES];
    String query = "name=%1$s or source_id=%1$s".formatted(xpathLiteral(name));
    // Asking for two makes it wait, so that a second stream of the same name is noticed.
    int count = Math.max(0, api.resolveBypred(found, found.length, query, 2, waitSeconds));
    try {
      if (count == 0) {
        throw new DeviceException(
            "no LSL stream named '%s' answers %s"
                .formatted(
                    name,
                    lsl.scope() == Lsl.Scope.MACHINE
                        ? "on this machine; start it, or add --lsl-network if it is on another"
                        : "on the network; start it, and check the firewalls"));
      }
      if (count > 1) {
        throw new DeviceException(
            "several LSL streams are named '%s'; in place of the name, give one of their source ids: %s"
                .formatted(
                    name,
                    Arrays.stream(found, 0, count)
                        .map(api::getSourceId)
                        .collect(Collectors.joining(", "))));
      }
      return subscribe(api, found[0], name);
    } finally {
      Arrays.stream(found, 0, count).forEach(api::destroyStreaminfo);
    }
  }

  /** XPath 1.0 has no escapes, so a text with an apostrophe is put together from its parts. */
  private static String xpathLiteral(String text) {
    return text.contains("'")
        ? "concat('" + text.replace("'", "',\"'\",'") + "')"
        : "'" + text + "'";
  }

  private static LslInlet subscribe(LslLibrary api, Pointer info, String name)
      throws DeviceException {
    Pointer inlet = api.createInlet(info, BUFFER_SECONDS, 0, 0);
    if (inlet != null) {
      int[] error = new int[1];
      Pointer full = api.getFullinfo(inlet, OPEN_TIMEOUT_SECONDS, error);
      if (full != null) {
        LslStream stream = LslStream.of(api, full);
        api.destroyStreaminfo(full);
        api.openStream(inlet, OPEN_TIMEOUT_SECONDS, error);
        if (error[0] == 0) {
          return new LslInlet(api, inlet, stream);
        }
      }
      api.destroyInlet(inlet);
    }
    throw new DeviceException(
        "the LSL stream '" + name + "' was found but does not open; check the firewalls");
  }

  public LslStream stream() {
    return stream;
  }

  /** Waits up to this long for a sample, and hands over those that have come. Returns how many. */
  public int pull(double timeoutSeconds, Receiver receiver) throws DeviceException {
    // A chunk with a timeout would wait until it is full, so the wait is for one sample.
    double stamp = api.pullSampleD(inlet, values, sample.length, timeoutSeconds, error);
    requireAlive();
    if (stamp == 0) {
      return 0;
    }
    values.read(0, sample, 0, sample.length);
    receiver.accept(sample, stamp);
    NativeLong capacity = new NativeLong((long) MAX_PULL_SAMPLES * sample.length);
    int more =
        api.pullChunkD(inlet, values, stamps, capacity, new NativeLong(MAX_PULL_SAMPLES), 0, error)
                .intValue()
            / sample.length;
    for (long i = 0; i < more; i++) {
      values.read(i * sample.length * Double.BYTES, sample, 0, sample.length);
      receiver.accept(sample, stamps.getDouble(i * Double.BYTES));
    }
    requireAlive();
    return 1 + more;
  }

  /** What to add to a time stamp to get the time on {@link Lsl#clock}, or NaN if not yet known. */
  public double clockOffset(double timeoutSeconds) {
    double offset = api.timeCorrection(inlet, timeoutSeconds, error);
    return error[0] == 0 ? offset : Double.NaN;
  }

  private void requireAlive() throws DeviceException {
    if (error[0] != 0 && error[0] != LslLibrary.TIMEOUT_ERROR) {
      throw new DeviceException("the LSL stream '" + stream.name() + "' has gone; start it again");
    }
  }

  @Override
  public void close() {
    api.destroyInlet(inlet);
    values.close();
    stamps.close();
  }
}
