package io.myostream.standalone;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Starts the broker and then the services, and stops them in the reverse order. It prints one line:
 * {@code ready}, or {@code failed:} and the cause. It stops when its standard input closes, so it
 * cannot outlive the command that started it.
 */
@QuarkusMain
public final class Standalone {
  private static final String BROKER = "broker";

  Standalone() {}

  /**
   * Takes the data folder, the HTTP port and the Kafka port. A benchmark may run the broker and the
   * services apart: {@code myostream.standalone.part} is then {@code broker}, or for the services
   * that broker's address.
   */
  public static void main(String... args) {
    CountDownLatch stopped = new CountDownLatch(1);
    // On a signal Quarkus stops the services by itself; the JVM must then wait for the broker.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> await(stopped)));
    AtomicInteger exitCode = new AtomicInteger();
    String part = System.getProperty("myostream.standalone.part", "");
    if (part.equals(BROKER)) {
      // Until Quarkus starts, it keeps every log message of every level.
      Logger.getLogger("").setLevel(Level.OFF);
    }
    try (DataFolder folder = new DataFolder(Path.of(args[0]));
        EmbeddedBroker broker =
            part.isEmpty() || part.equals(BROKER)
                ? new EmbeddedBroker(folder.kafka(), Integer.parseInt(args[2]))
                : null) {
      String kafka = broker == null ? part : broker.address();
      WarmUp.prepare(kafka);
      if (part.equals(BROKER)) {
        System.out.println("ready");
        System.in.transferTo(OutputStream.nullOutputStream());
      } else {
        System.setProperty("myostream.data-dir", args[0]);
        System.setProperty("quarkus.http.port", args[1]);
        System.setProperty("kafka.bootstrap.servers", kafka);
        Quarkus.run(
            Services.class,
            (code, failure) -> exitCode.set(failure == null ? code : fail(failure)));
      }
    } catch (Exception e) {
      exitCode.set(fail(e));
    } finally {
      stopped.countDown();
    }
    System.exit(exitCode.get());
  }

  private static int fail(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    System.out.println(
        "failed: " + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause));
    return 1;
  }

  private static void await(CountDownLatch stopped) {
    try {
      if (!stopped.await(40, TimeUnit.SECONDS)) {
        System.err.println(
            "The broker did not stop in time; it will recover its logs at the next start");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
