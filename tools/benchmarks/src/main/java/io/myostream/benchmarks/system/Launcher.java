package io.myostream.benchmarks.system;

import java.io.IOException;
import java.util.List;

/** Starts the processes of a benchmark. The caller closes each. */
public interface Launcher {
  /** A broker with no services. */
  SystemUnderTest broker() throws IOException;

  /** A replica of every service, on that broker. */
  SystemUnderTest services(SystemUnderTest broker) throws IOException;

  /** The command for a JVM with the options that the services have. */
  List<String> java();
}
