package io.myostream.training.wearer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.CalibrationScore;
import io.myostream.schemas.Codec;
import io.myostream.schemas.TargetTestScore;
import io.myostream.schemas.WearerHistory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WearerHistoriesTest {
  private static final long MINUTE = 60_000_000;
  private static final long NOON =
      Instant.parse("2026-03-01T12:00:00Z").getEpochSecond() * 1_000_000;

  private final InMemoryTable<WearerHistory> table = new InMemoryTable<>();
  private final WearerHistories histories = new WearerHistories(table);

  private Wearer ada() {
    return Wearer.of(histories.of("ada"), List.of(), List.of());
  }

  private void use(long atMicros, boolean awake) {
    histories.addUse("ada", atMicros, Duration.ofMinutes(1), awake, () -> true);
  }

  @Test
  void noTimeIsCountedTwiceAndNoneWhileTheBandWasOff() {
    use(NOON, true);
    use(NOON, true);
    use(NOON + MINUTE / 2, false);
    use(NOON + 100 * MINUTE, true);
    use(NOON + 1440 * MINUTE, false);

    assertThat(ada().days())
        .containsExactly(
            new Wearer.Day("2026-03-01", 150, 120), new Wearer.Day("2026-03-02", 60, 0));
  }

  @Test
  void yearsOfUseKeepOnlyTheLatestEntriesInASmallRecord() {
    for (int day = 0; day < 1000; day++) {
      long at = NOON + day * 1440 * MINUTE;
      use(at, true);
      histories.add("ada", new TargetTestScore(at, "arm", false, false, 8, 1.0, 0.9, day, 1.5));
      histories.addScores(
          "ada",
          List.of(new CalibrationScore(at, "arm", "model-" + day, "accuracy", 0.9)),
          () -> true);
    }

    assertThat(ada().days())
        .hasSize(730)
        .last()
        .extracting(Wearer.Day::date)
        .isEqualTo("2028-11-24");
    assertThat(ada().targetTests())
        .hasSize(200)
        .first()
        .extracting(Wearer.TargetTest::overshoots)
        .isEqualTo(800);
    assertThat(ada().calibrations())
        .hasSize(200)
        .last()
        .extracting(Wearer.Score::modelId)
        .isEqualTo("model-999");
    assertThat(Codec.WEARER_HISTORY.encode(histories.of("ada")).length).isLessThan(30_000);
  }

  @Test
  void aScoreIsKeptOnceAndOutlivesItsCalibration() {
    List<CalibrationScore> scores =
        List.of(new CalibrationScore(NOON, "arm", "one", "accuracy", 0.9));
    histories.addScores("ada", scores, () -> true);
    histories.addScores("ada", scores, () -> true);

    assertThat(ada().calibrations()).extracting(Wearer.Score::score).containsExactly(0.9);
  }

  @Test
  void aLateWriteDoesNotBringBackAnErasedWearer() {
    use(NOON, true);

    assertThat(histories.erase("ada")).isOne();
    histories.addUse("ada", NOON + MINUTE, Duration.ofMinutes(1), true, () -> false);
    assertThat(table.view()).isEmpty();
  }

  @Test
  void aTargetTestWithImpossibleFiguresIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                new Wearer.TargetTest(null, "arm", false, false, 8, Double.NaN, null, 0, null)
                    .toRecord(NOON))
        .withMessageContaining("completion must be 0 to 1");
  }
}
