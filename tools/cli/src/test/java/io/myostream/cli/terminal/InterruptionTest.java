package io.myostream.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class InterruptionTest {
  private final List<String> events = new CopyOnWriteArrayList<>();

  @Test
  void theHandlerSeesARequestThatWasUnderWayAndNoneFollows() throws InterruptedException {
    try (Interruption signal =
        new Interruption(() -> "handled after " + events, () -> "no answer", events::add)) {
      Thread ctrlC = new Thread(signal::stop);
      signal.unlessStopped(
          () -> {
            ctrlC.start();
            while (ctrlC.isAlive() && ctrlC.getState() != Thread.State.TIMED_WAITING) {
              Thread.onSpinWait();
            }
            return events.add("submitted");
          });
      ctrlC.join();

      assertThatThrownBy(() -> signal.unlessStopped(() -> events.add("deployed")))
          .isInstanceOf(CancellationException.class);
      assertThat(events).containsExactly("submitted", "handled after [submitted]");
    }
  }
}
