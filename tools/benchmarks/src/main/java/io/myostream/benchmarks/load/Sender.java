package io.myostream.benchmarks.load;

/** A way for frames to enter a pipeline. One thread calls it. */
public interface Sender extends AutoCloseable {
  /**
   * Starts to send a frame, after its device's earlier ones. One that fails shows as a missing
   * gesture.
   */
  void send(String deviceId, byte[] frame);

  @Override
  void close();
}
