package io.myostream.benchmarks.process;

import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what another JVM uses, through an {@link Agent} inside it. So the product and the baselines
 * are measured alike, and neither has code for it. Safe for threads.
 */
public final class Probe implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final Pattern SWITCHES = Pattern.compile("ctxt_switches:\\s*(\\d+)");

  private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final Path jar = Files.createTempFile("myostream-agent", ".jar");
  private @Nullable Socket agent;

  private record Reading(
      long pid, long compilingMillis, long allocatedBytes, long requests, long heapBytes) {}

  /** Waits for a JVM that is started with {@link #jvmOption}. */
  public Probe() throws IOException {
    listener.setSoTimeout(TIMEOUT_MILLIS);
    jar.toFile().deleteOnExit();
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Agent.class.getName());
    String entry = Agent.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream code = requireNonNull(Agent.class.getResourceAsStream("/" + entry))) {
      out.putNextEntry(new JarEntry(entry));
      code.transferTo(out);
    }
  }

  public String jvmOption() {
    return "-javaagent:" + jar + "=" + listener.getLocalPort();
  }

  /** What all of its threads have used so far. */
  public Usage usage() {
    Reading now = ask(Agent.READ);
    Duration cpu =
        ProcessHandle.of(now.pid())
            .flatMap(process -> process.info().totalCpuDuration())
            .orElseThrow(() -> new IllegalStateException("a measured process has stopped"));
    return new Usage(
        (double) cpu.toNanos() / 1000,
        1000.0 * (double) now.compilingMillis(),
        (double) now.requests(),
        (double) switches(now.pid()),
        (double) now.allocatedBytes());
  }

  /** The heap that a full collection leaves. That stops the JVM for a moment. */
  public double liveHeapMb() {
    return (double) ask(Agent.COLLECT_AND_READ).heapBytes() / 1e6;
  }

  private synchronized Reading ask(int question) {
    try {
      if (agent == null) {
        agent = listener.accept();
        agent.setSoTimeout(TIMEOUT_MILLIS);
      }
      agent.getOutputStream().write(question);
      DataInputStream in = new DataInputStream(agent.getInputStream());
      return new Reading(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong());
    } catch (IOException e) {
      throw new UncheckedIOException("a measured process does not answer", e);
    }
  }

  private static long switches(long pid) {
    try (Stream<Path> threads = Files.list(Path.of("/proc", String.valueOf(pid), "task"))) {
      return threads.mapToLong(Probe::switches).sum();
    } catch (IOException notLinux) {
      return 0;
    }
  }

  private static long switches(Path thread) {
    try {
      return SWITCHES
          .matcher(Files.readString(thread.resolve("status")))
          .results()
          .mapToLong(found -> Long.parseLong(found.group(1)))
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }

  @Override
  public synchronized void close() {
    try (listener) {
      if (agent != null) {
        agent.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
