package io.myostream.devices.lsl;

import com.sun.jna.Pointer;
import io.myostream.devices.link.DeviceException;
import java.util.List;

/** An LSL stream that this process offers. Safe for several threads. */
public final class LslOutlet implements AutoCloseable {
  /** A slow reader gets at most this much of the past, or 100 times as many irregular samples. */
  private static final int BUFFER_SECONDS = 2;

  private final LslLibrary api;
  private final Pointer outlet;
  private final int channels;
  private boolean closed;

  private LslOutlet(LslLibrary api, Pointer outlet, int channels) {
    this.api = api;
    this.outlet = outlet;
    this.channels = channels;
  }

  /** Offers 32-bit floats at this nominal rate, or at 0 for an irregular one. */
  public static LslOutlet ofNumbers(
      Lsl lsl, String name, String type, double rateHz, List<LslStream.Channel> channels)
      throws DeviceException {
    return create(lsl.api, name, type, rateHz, LslLibrary.FLOAT32, channels);
  }

  /** Offers strings at an irregular rate, as markers are. */
  public static LslOutlet ofText(
      Lsl lsl, String name, String type, List<LslStream.Channel> channels) throws DeviceException {
    return create(lsl.api, name, type, 0, LslLibrary.STRING, channels);
  }

  private static LslOutlet create(
      LslLibrary api,
      String name,
      String type,
      double rateHz,
      int format,
      List<LslStream.Channel> channels)
      throws DeviceException {
    // With a source id, an inlet finds the stream again after this process has been restarted.
    Pointer info =
        api.createStreaminfo(name, type, channels.size(), rateHz, format, "myostream-" + name);
    if (info == null) {
      throw new DeviceException("liblsl refuses a stream named '" + name + "'; give another name");
    }
    Pointer list = api.appendChild(api.getDesc(info), "channels");
    for (LslStream.Channel channel : channels) {
      Pointer element = api.appendChild(list, "channel");
      api.appendChildValue(element, "label", channel.label());
      api.appendChildValue(element, "unit", channel.unit());
      api.appendChildValue(element, "type", channel.type());
    }
    Pointer outlet = api.createOutlet(info, 0, BUFFER_SECONDS);
    api.destroyStreaminfo(info);
    if (outlet == null) {
      throw new DeviceException(
          "liblsl could not open the outlet " + name + "; check the firewall");
    }
    return new LslOutlet(api, outlet, channels.size());
  }

  /**
   * Sends a sample of a stream of numbers, stamped with a time of {@link Lsl#clock}, or 0 for now.
   */
  public synchronized void push(float[] values, double stamp) {
    if (accepts(values.length)) {
      api.pushSampleFt(outlet, values, stamp);
    }
  }

  /** Sends a sample of a stream of text, stamped with a time of {@link Lsl#clock}, or 0 for now. */
  public synchronized void push(String[] values, double stamp) {
    if (accepts(values.length)) {
      api.pushSampleStrt(outlet, values, stamp);
    }
  }

  private boolean accepts(int values) {
    if (values != channels) {
      throw new IllegalStateException(values + " values for " + channels + " channels");
    }
    return !closed;
  }

  /** Whether an inlet is reading. */
  public synchronized boolean hasReaders() {
    return !closed && api.haveConsumers(outlet) != 0;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      api.destroyOutlet(outlet);
    }
  }
}
