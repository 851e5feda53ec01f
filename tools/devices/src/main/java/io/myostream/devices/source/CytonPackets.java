package io.myostream.devices.source;

import java.util.Arrays;

/**
 * Decodes OpenBCI's "Cyton Data Format". A packet has 33 bytes: 0xA0, a sample number, eight
 * big-endian 24-bit values, six bytes of other data, and 0xC0 to 0xCF. With the Daisy, an odd
 * packet has the board's channels, and the even one after it the Daisy's.
 *
 * <p>A packet has no checksum, and the signal may hold its marks. So at the start and after any
 * damage, a packet is believed only if the next one follows it with the next number.
 */
final class CytonPackets {
  private static final int BYTES = 33;
  private static final int CHANNELS = 8;
  private static final int HEADER = 0xA0;
  private static final int FOOTER = 0xC0;

  /** The reference of 4.5 V, at the gain of 24. */
  private static final double MICROVOLTS_PER_COUNT = 4.5e6 / 24 / ((1 << 23) - 1);

  private final boolean daisy;
  private final double[] sample;
  private byte[] waiting = new byte[0];
  private boolean inStep;
  private int lastPacket = -1;

  /** The packets since the one that completed the last sample; negative before the first. */
  private long sinceSample = Long.MIN_VALUE;

  CytonPackets(boolean daisy) {
    this.daisy = daisy;
    sample = new double[daisy ? 2 * CHANNELS : CHANNELS];
  }

  void accept(byte[] bytes, int count, SampleSink sink) {
    byte[] all = Arrays.copyOf(waiting, waiting.length + count);
    System.arraycopy(bytes, 0, all, waiting.length, count);
    int at = 0;
    while (all.length - at >= (inStep ? BYTES : 2 * BYTES)) {
      int next = at + BYTES;
      boolean whole =
          isPacket(all, at)
              && (inStep
                  ? next == all.length || (all[next] & 0xFF) == HEADER
                  : isPacket(all, next) && all[next + 1] == (byte) (all[at + 1] + 1));
      if (whole) {
        decode(all, at, sink);
      } else if (inStep) {
        sink.garbled(1);
      }
      inStep = whole;
      at += whole ? BYTES : 1;
    }
    waiting = Arrays.copyOfRange(all, at, all.length);
  }

  private static boolean isPacket(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) == HEADER && (bytes[at + BYTES - 1] & 0xF0) == FOOTER;
  }

  private void decode(byte[] bytes, int at, SampleSink sink) {
    int number = bytes[at + 1] & 0xFF;
    int step = lastPacket < 0 ? 256 : (number - lastPacket) & 0xFF;
    if (step == 0) {
      return;
    }
    lastPacket = number;
    sinceSample += step;
    boolean upper = daisy && number % 2 == 0;
    for (int c = 0; c < CHANNELS; c++) {
      int from = at + 2 + 3 * c;
      int counts = bytes[from] << 16 | (bytes[from + 1] & 0xFF) << 8 | (bytes[from + 2] & 0xFF);
      sample[upper ? CHANNELS + c : c] = counts * MICROVOLTS_PER_COUNT;
    }
    if (!daisy || (upper && step == 1)) {
      long missing = sinceSample / (daisy ? 2 : 1) - 1;
      if (missing > 0) {
        sink.missing(missing);
      }
      sinceSample = 0;
      sink.sample(sample);
    }
  }
}
