package io.myostream.training.upload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.training.TrainingSettings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ServiceUnavailableException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks uploaded models, one at a time, each in a process of its own. Inside the service nothing
 * could limit ONNX Runtime's native memory, or stop it while it loads a model.
 */
@Singleton
public final class TrialRuns {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(10);
  private static final Duration QUEUE_TIMEOUT = Duration.ofSeconds(30);
  private static final String OUTPUT = "output.txt";

  /** The JVM's exit code under ExitOnOutOfMemoryError. */
  private static final int HEAP_EXHAUSTED = 3;

  /** The exit code after SIGKILL, which is how the kernel ends a process when memory runs out. */
  private static final int KILLED = 137;

  /** Starts the trial run on a folder. */
  @FunctionalInterface
  interface Launcher {
    Process start(Path folder) throws IOException;
  }

  private final Duration timeout;
  private final int memoryMib;
  private final Launcher launcher;
  private final ToLongFunction<Process> residentKib;
  private final Semaphore turn = new Semaphore(1, true);

  @Inject
  TrialRuns(TrainingSettings settings) {
    this(
        settings.uploadTimeout(),
        settings.uploadMemoryMib(),
        folder -> launch(folder, settings.uploadMemoryMib()),
        TrialRuns::residentKib);
  }

  TrialRuns(
      Duration timeout, int memoryMib, Launcher launcher, ToLongFunction<Process> residentKib) {
    this.timeout = timeout;
    this.memoryMib = memoryMib;
    this.launcher = launcher;
    this.residentKib = residentKib;
  }

  /** Does what {@link ForeignModel#check} does, and also refuses a model that passes a limit. */
  public ForeignModel.Checked check(byte[] onnx, @Nullable ModelCard described) {
    try {
      if (!turn.tryAcquire(QUEUE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new ServiceUnavailableException("other uploads are being checked; try again");
      }
      try {
        return checkInFolder(onnx, described);
      } finally {
        turn.release();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ServiceUnavailableException("the service is stopping; try again");
    }
  }

  private ForeignModel.Checked checkInFolder(byte[] onnx, @Nullable ModelCard described)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("myostream-trial-run");
    try {
      Path model = Files.write(folder.resolve(TrialRunMain.MODEL), onnx);
      Path card = folder.resolve(TrialRunMain.CARD);
      if (described != null) {
        Files.writeString(card, described.toJson());
      }
      int exitCode = awaitWithinLimits(launcher.start(folder));
      if (exitCode == HEAP_EXHAUSTED || exitCode == KILLED) {
        throw tooLarge();
      }
      if (exitCode != 0) {
        throw new IllegalStateException(
            "the trial run exited with "
                + exitCode
                + ": "
                + Files.readString(folder.resolve(OUTPUT), ISO_8859_1));
      }
      if (Files.exists(folder.resolve(TrialRunMain.REFUSAL))) {
        throw new IllegalArgumentException(Files.readString(folder.resolve(TrialRunMain.REFUSAL)));
      }
      return new ForeignModel.Checked(
          Files.readAllBytes(model), ModelCard.fromJson(Files.readString(card)));
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private int awaitWithinLimits(Process process) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      while (!process.waitFor(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
        if (residentKib.applyAsLong(process) > 1024L * memoryMib) {
          throw tooLarge();
        }
        if (System.nanoTime() - deadline > 0) {
          throw new IllegalArgumentException(
              "the model's trial run did not end within " + timeout.toSeconds() + " s");
        }
      }
      return process.exitValue();
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private IllegalArgumentException tooLarge() {
    return new IllegalArgumentException(
        "the model's trial run needed more memory than it may have, at most " + memoryMib + " MiB");
  }

  private static Process launch(Path folder, int memoryMib) throws IOException {
    ProcessBuilder process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + memoryMib * 2 / 3 + "m",
                "-Xms16m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-XX:-CreateCoredumpOnCrash",
                "-Dai.djl.offline=true",
                // ONNX Runtime unpacks its library there, and a killed process cleans nothing up.
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                classPath(),
                TrialRunMain.class.getName(),
                folder.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(OUTPUT).toFile());
    // It needs neither the service's secrets nor its JVM options.
    process.environment().keySet().retainAll(List.of("PATH", "LD_LIBRARY_PATH", "LANG", "LC_ALL"));
    return process.start();
  }

  /** Quarkus loads the service's jars itself, and keeps the libraries together in one folder. */
  private static String classPath() {
    return jarOf(TrialRunMain.class)
        + File.pathSeparator
        + jarOf(ForeignModel.class).resolveSibling("*");
  }

  private static Path jarOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot find the jar of " + type, e);
    }
  }

  /** The memory that a process holds; 0 if it has just ended, or this is not Linux. */
  private static long residentKib(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"), ISO_8859_1).stream()
          .filter(line -> line.startsWith("VmRSS:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
