package io.myostream.standalone;

import io.myostream.inference.Inference;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.streams.KafkaStreams;
import org.jboss.logging.Logger;

/** Says when a frame would go all the way through, and then runs until told to stop. */
@Singleton
public final class Services implements QuarkusApplication {
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  private final KafkaStreams streams;
  private final Inference inference;
  private final WarmUp warmUp;

  Services(KafkaStreams streams, Inference inference, WarmUp warmUp) {
    this.warmUp = warmUp;
    this.streams = streams;
    this.inference = inference;
  }

  @Override
  public int run(String... args) throws InterruptedException {
    Thread watcher = new Thread(Services::exitWhenInputCloses, "watch-parent");
    watcher.setDaemon(true);
    watcher.start();
    warmUp.run();
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (streams.state() != KafkaStreams.State.RUNNING || !inference.hasPartitions()) {
      if (streams.state().hasStartedOrFinishedShuttingDown() || Instant.now().isAfter(deadline)) {
        throw new IllegalStateException("the pipeline did not start");
      }
      Thread.sleep(20);
    }
    System.out.println("ready");
    Quarkus.waitForExit();
    return 0;
  }

  private static void exitWhenInputCloses() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      Logger.getLogger(Services.class).debug("Standard input broke", e);
    }
    Quarkus.asyncExit();
  }
}
