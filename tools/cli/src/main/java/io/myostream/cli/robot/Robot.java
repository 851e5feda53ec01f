package io.myostream.cli.robot;

import java.io.IOException;

/** An open connection to a robot, for one thread. After an exception it is closed. */
interface Robot extends AutoCloseable {
  /** Opens a connection, each time that one is needed. */
  interface Connector {
    Robot connect() throws IOException;
  }

  void send(Setpoint setpoint) throws IOException;

  void send(Event event) throws IOException;

  /** Whether what has been sent is still waiting on its way, so that more would come late. */
  default boolean isBehind() throws IOException {
    return false;
  }

  /** Gives what has been sent a moment to leave, and closes. */
  @Override
  void close();
}
