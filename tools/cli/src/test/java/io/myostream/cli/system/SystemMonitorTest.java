package io.myostream.cli.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.StringReader;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemMonitorTest {
  private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();

  private SystemMonitor printing(String lines) {
    return new SystemMonitor(
        new BufferedReader(new StringReader(lines.replace('/', '\n'))), exitCode::join);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "noise/ready/failed: inference is stuck | 0 | true | the system failed: inference is stuck",
        "failed: the port is taken | 1 | false | the system did not start: the port is taken",
        "ready | 137 | true | the system stopped with exit code 137 (killed, perhaps for lack of"
            + " memory)",
        "ready | 0 | true | the system stopped with exit code 0",
        "noise | 1 | false | the system stopped before it was ready, with exit code 1"
      })
  void everyEndHasItsCause(String lines, int code, boolean ready, String cause) {
    exitCode.complete(code);
    SystemMonitor monitor = printing(lines);

    assertThat(monitor.awaitReady()).isEqualTo(ready);
    assertThat(monitor.awaitEnd()).isEqualTo(cause);
  }

  @Test
  void aFailureCountsThoughTheProcessHangsOn() {
    assertThat(printing("ready/failed: stuck").awaitEnd()).isEqualTo("the system failed: stuck");
    exitCode.complete(1);
  }

  @Test
  void aRunningSystemHasNotEnded() {
    SystemMonitor monitor = printing("ready");

    assertThat(monitor.awaitReady()).isTrue();
    assertThat(monitor.awaitEnd(Duration.ZERO)).isEmpty();
    exitCode.complete(0);
  }
}
