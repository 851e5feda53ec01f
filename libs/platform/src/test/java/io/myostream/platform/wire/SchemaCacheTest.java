package io.myostream.platform.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.schemas.Refusal;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class SchemaCacheTest {
  private static final Schema SCHEMA = Schema.create(Schema.Type.INT);
  private static final Refusal UNKNOWN = new Refusal(Refusal.Reason.UNDECODABLE, "unknown");

  private long nowMillis = 1_000_000;
  private int asked;
  private CompletableFuture<Schema> answer = CompletableFuture.completedFuture(SCHEMA);
  private final SchemaCache cache =
      new SchemaCache(
          id -> {
            asked++;
            return answer;
          },
          () -> nowMillis);

  @Test
  void anOutageOfAnyLengthHealsAndSparesKnownSchemas() {
    cache.await(1);
    answer = CompletableFuture.failedFuture(new IOException("Connection refused"));
    for (int hour = 0; hour < 100; hour++) {
      nowMillis += Duration.ofHours(1).toMillis();
      assertThat(cache.lookup(2).orElseThrow()).isCompletedExceptionally();
      assertThatThrownBy(() -> cache.await(2)).hasMessageContaining("Connection refused");
      assertThat(cache.await(1)).isEqualTo(SCHEMA);
    }
    assertThat(asked).isEqualTo(101);

    answer = CompletableFuture.completedFuture(SCHEMA);
    nowMillis += 1000;
    assertThat(cache.await(2)).isEqualTo(SCHEMA);
  }

  @Test
  void oneIdsFailureDoesNotPauseAnother() {
    answer = CompletableFuture.failedFuture(new IOException("status 500"));
    assertThat(cache.lookup(1).orElseThrow()).isCompletedExceptionally();

    answer = CompletableFuture.completedFuture(SCHEMA);
    assertThat(cache.await(2)).isEqualTo(SCHEMA);
  }

  @Test
  void anUnknownIdIsRefusedWithoutWaitingWhileItIsAskedForAgain() {
    answer = CompletableFuture.failedFuture(UNKNOWN);
    assertThat(cache.lookup(1).orElseThrow()).isCompleted();
    assertThat(cache.lookup(1)).isEmpty();

    answer = new CompletableFuture<>();
    nowMillis += 10_000;
    assertThatThrownBy(() -> cache.await(1)).isSameAs(UNKNOWN);

    answer.complete(SCHEMA);
    assertThat(cache.known(1)).isEqualTo(SCHEMA);
  }

  @Test
  void randomIdsCannotFloodTheRegistry() {
    answer = CompletableFuture.failedFuture(UNKNOWN);
    IntStream.range(0, 5000).forEach(cache::lookup);

    assertThat(asked).isEqualTo(100);
  }
}
