package io.myostream.devices.gateway;

import java.util.concurrent.atomic.AtomicLong;

/** What has become of a device's samples. {@link Status} explains each count. */
final class Counts {
  final AtomicLong read = new AtomicLong();
  final AtomicLong stored = new AtomicLong();
  final AtomicLong lost = new AtomicLong();
  final AtomicLong garbled = new AtomicLong();
  final AtomicLong dropped = new AtomicLong();
  final AtomicLong sessions = new AtomicLong();
  final AtomicLong serverConnections = new AtomicLong();
}
