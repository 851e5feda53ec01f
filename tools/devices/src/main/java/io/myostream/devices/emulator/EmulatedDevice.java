package io.myostream.devices.emulator;

import java.io.IOException;
import java.util.function.Supplier;

/** The device's side of one protocol. One thread serves the host, while another plays. */
interface EmulatedDevice extends AutoCloseable {
  /** What to give to {@code connect}. */
  String source();

  /** Waits a little for the host, and answers it. */
  void serve() throws IOException, InterruptedException;

  /** Whether a host is there, and has asked for samples if the protocol needs that. */
  boolean isStreaming();

  /** Adds a sample to those that {@link #flush} sends. */
  void add(float[] sample, Supplier<Faults.Fate> fate);

  void flush() throws IOException;

  @Override
  void close();
}
