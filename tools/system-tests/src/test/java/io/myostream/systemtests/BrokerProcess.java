package io.myostream.systemtests;

import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A broker that a test can kill. It takes a folder and a port, and ends when its input closes. As
 * one of three, it also takes its node id, its controller's port and the quorum's voters.
 */
final class BrokerProcess {
  private static final String CLUSTER_ID = "bXlvc3RyZWFtLXRlc3RzIQ";

  private BrokerProcess() {}

  public static void main(String... args) throws Exception {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    new EmbeddedBroker(
        Path.of(args[0]), Integer.parseInt(args[1]), args.length > 2 ? oneOfThree(args) : Map.of());
    System.out.println("ready");
    System.in.read();
    Runtime.getRuntime().halt(0);
  }

  private static Map<String, String> oneOfThree(String... args) throws Exception {
    new Formatter()
        .setNodeId(Integer.parseInt(args[2]))
        .setClusterId(CLUSTER_ID)
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(args[0])
        .addDirectory(args[0])
        .setIgnoreFormatted(true)
        .run();
    return Map.of(
        "node.id",
        args[2],
        "listeners",
        "CLIENTS://127.0.0.1:" + args[1] + ",CONTROLLER://127.0.0.1:" + args[3],
        "controller.quorum.voters",
        args[4],
        "offsets.topic.replication.factor",
        "3");
  }
}
