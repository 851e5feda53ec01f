package io.myostream.systemtests;

import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Path;

/** A broker that a test can kill. It takes a folder and a port, and ends when its input closes. */
final class BrokerProcess {
  private BrokerProcess() {}

  public static void main(String... args) throws Exception {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    new EmbeddedBroker(Path.of(args[0]), Integer.parseInt(args[1]));
    System.out.println("ready");
    System.in.read();
    Runtime.getRuntime().halt(0);
  }
}
