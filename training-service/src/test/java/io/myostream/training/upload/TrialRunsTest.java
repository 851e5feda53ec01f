package io.myostream.training.upload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** With a stand-in for the process. UploadLimitsIT starts real ones. */
class TrialRunsTest {
  private static final int RUNNING = -1;
  private static final int MEMORY_MIB = 100;

  private int exitCode = RUNNING;
  private Path folder;

  private final class StandIn extends Process {
    @Override
    public OutputStream getOutputStream() {
      return OutputStream.nullOutputStream();
    }

    @Override
    public InputStream getInputStream() {
      return InputStream.nullInputStream();
    }

    @Override
    public InputStream getErrorStream() {
      return InputStream.nullInputStream();
    }

    @Override
    public int waitFor() {
      return exitCode;
    }

    @Override
    public boolean waitFor(long timeout, TimeUnit unit) {
      return exitCode != RUNNING;
    }

    @Override
    public int exitValue() {
      return exitCode;
    }

    @Override
    public void destroy() {
      exitCode = 137;
    }
  }

  private void check(Duration timeout, long residentMib) {
    new TrialRuns(
            timeout,
            MEMORY_MIB,
            given -> {
              folder = given;
              Files.writeString(given.resolve("output.txt"), "what it printed");
              if (exitCode == 0) {
                TrialRunMain.check(given);
              }
              return new StandIn();
            },
            process -> 1024 * residentMib)
        .check(new byte[] {1, 2, 3}, null);
  }

  @AfterEach
  void nothingIsLeft() {
    assertThat(exitCode).isNotEqualTo(RUNNING);
    assertThat(folder).doesNotExist();
  }

  @Test
  void aRunThatTakesTooLongIsKilled() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(Duration.ZERO, MEMORY_MIB))
        .withMessageContaining("did not end within");
  }

  @Test
  void aRunThatTakesTooMuchMemoryIsKilled() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(Duration.ofMinutes(1), MEMORY_MIB + 1))
        .withMessageEndingWith("at most 100 MiB");
  }

  @Test
  void theRunsRefusalReachesTheUploader() {
    exitCode = 0;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(Duration.ofMinutes(1), 0))
        .withMessageContaining("corrupt");
  }

  @Test
  void aCrashIsABugAndKeepsItsOutputForTheLog() {
    exitCode = 1;

    assertThatIllegalStateException()
        .isThrownBy(() -> check(Duration.ofMinutes(1), 0))
        .withMessageContaining("what it printed");
  }
}
