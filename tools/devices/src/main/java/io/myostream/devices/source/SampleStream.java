package io.myostream.devices.source;

import java.io.IOException;

/** An open device. Only one thread may use it. */
public interface SampleStream extends AutoCloseable {
  /**
   * Hands over what has arrived, after waiting up to about 100 ms for it.
   *
   * @throws java.io.EOFException if no more will ever come
   * @throws IOException with advice, if the device has gone
   */
  void poll(SampleSink sink) throws IOException;

  /** The likely cause and cure of its giving no samples. */
  String silenceAdvice();

  /** Tells the device to stop, if it can still be reached. */
  @Override
  void close();
}
