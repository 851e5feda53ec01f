package io.myostream.benchmarks.process;

import com.sun.management.ThreadMXBean;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * Runs inside a measured JVM, and answers its {@link Probe}. It is copied into a jar alone, so it
 * may use only the JDK, and no nested class.
 */
public final class Agent {
  static final int READ = 0;
  static final int COLLECT_AND_READ = 1;

  private Agent() {}

  /** Takes the loopback port that the probe listens on. */
  public static void premain(String port) throws IOException {
    Socket probe = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    probe.setTcpNoDelay(true);
    Thread answering = new Thread(() -> answer(probe), "benchmark-agent");
    answering.setDaemon(true);
    answering.start();
  }

  private static void answer(Socket probe) {
    try (probe;
        DataOutputStream out = new DataOutputStream(probe.getOutputStream())) {
      for (int asked; (asked = probe.getInputStream().read()) >= 0; ) {
        if (asked == COLLECT_AND_READ) {
          ManagementFactory.getMemoryMXBean().gc();
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        out.writeLong(ProcessHandle.current().pid());
        out.writeLong(ManagementFactory.getCompilationMXBean().getTotalCompilationTime());
        out.writeLong(
            Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum());
        out.writeLong(brokerRequests());
        out.writeLong(
            ManagementFactory.getMemoryPoolMXBeans().stream()
                .map(MemoryPoolMXBean::getCollectionUsage)
                .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
                .sum());
      }
    } catch (IOException | JMException e) {
      throw new IllegalStateException("the benchmark's agent has stopped", e);
    }
  }

  private static long brokerRequests() throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    long requests = 0;
    for (ObjectName kind :
        beans.queryNames(
            new ObjectName("kafka.network:type=RequestMetrics,name=RequestsPerSec,*"), null)) {
      requests += (Long) beans.getAttribute(kind, "Count");
    }
    return requests;
  }
}
