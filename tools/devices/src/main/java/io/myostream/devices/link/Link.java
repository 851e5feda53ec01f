package io.myostream.devices.link;

import java.io.IOException;

/** An open byte stream to a device. One thread may read while another writes. */
public interface Link extends AutoCloseable {
  /** The longest that a read waits. */
  int READ_TIMEOUT_MILLIS = 100;

  /**
   * Reads what has arrived, as soon as there is any.
   *
   * @return the number of bytes, or 0 if none came within {@link #READ_TIMEOUT_MILLIS}
   * @throws IOException if the other end has gone
   */
  int read(byte[] into) throws IOException;

  /** Sends all of these bytes. It blocks while the system's buffer is full. */
  void write(byte[] bytes) throws IOException;

  @Override
  void close();
}
