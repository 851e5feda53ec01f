package io.myostream.devices.gateway;

import io.myostream.devices.source.StreamInfo;

/** One run of a device's sample count. */
record Session(String id, StreamInfo info, double rateHz) {
  int sampleBytes() {
    return Float.BYTES * info.channels();
  }
}
