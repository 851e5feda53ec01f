package io.myostream.devices.gateway;

import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Consecutive samples on their way.
 *
 * @param bytes little-endian floats, which nobody writes to
 * @param capturedNanos when the last sample was taken, on the monotonic clock
 */
record Frame(Session session, long firstSample, ByteBuffer bytes, long capturedNanos) {
  private static final int MAX_SECONDS = 10;
  private static final int MAX_UNIT_LENGTH = 32;

  /** The most samples that one frame of a session gets. */
  static int maxSamples(Session session) {
    return Math.min(
        Frames.MAX_SAMPLE_BYTES / session.sampleBytes(), (int) (MAX_SECONDS * session.rateHz()));
  }

  /** Frames that follow each other, as one. */
  static Frame join(List<Frame> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    ByteBuffer all = ByteBuffer.allocate(parts.stream().mapToInt(Frame::size).sum());
    parts.forEach(part -> all.put(part.bytes.duplicate()));
    Frame first = parts.get(0);
    return new Frame(
        first.session, first.firstSample, all.flip(), parts.get(parts.size() - 1).capturedNanos);
  }

  int size() {
    return bytes.remaining();
  }

  int samples() {
    return size() / session.sampleBytes();
  }

  double seconds() {
    return samples() / session.rateHz();
  }

  boolean follows(Frame before) {
    return session.id().equals(before.session.id())
        && firstSample == before.firstSample + before.samples();
  }

  /** The samples from one place up to another, counted within this frame. */
  Frame slice(int from, int to) {
    return new Frame(
        session,
        firstSample + from,
        bytes.slice(from * session.sampleBytes(), (to - from) * session.sampleBytes()),
        capturedNanos - (long) (1e9 * (samples() - to) / session.rateHz()));
  }

  Frame capturedAt(long nanos) {
    return new Frame(session, firstSample, bytes, nanos);
  }

  Signal signal() {
    return Signal.fromBytes(bytes, session.info().channels());
  }

  EmgFrame toRecord(String deviceId, long capturedAtMicros) {
    String unit = session.info().unit();
    return new EmgFrame(
        deviceId,
        session.id(),
        firstSample,
        session.rateHz(),
        session.info().channels(),
        SampleEncoding.FLOAT32,
        bytes.duplicate(),
        1.0,
        unit.length() > MAX_UNIT_LENGTH ? "" : unit,
        capturedAtMicros);
  }
}
