package io.myostream.training.label;

import static io.myostream.training.label.FrameSearch.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.training.InMemoryService;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LabelCopierTest extends InMemoryService {
  private static final Instant NOW = Instant.parse("2026-01-02T12:00:00Z");
  private static final Instant YESTERDAY = NOW.minus(Duration.ofDays(1));
  private static final Instant OVERDUE = NOW.plus(LabelCopier.TIMEOUT).plusSeconds(1);

  /** Half a second at 200 Hz. */
  private static final int LEAD = 100;

  private final InMemoryFrameLog frames = new InMemoryFrameLog();
  private LabelCopier copier = copier(Long.MAX_VALUE);

  private LabelCopier copier(long maxBytes) {
    return new LabelCopier(
        labels,
        new LabelArchiver(labels, archive, profiles, metrics),
        frames,
        deviceTable,
        owned,
        supervisor,
        maxBytes);
  }

  private void label(String id, String device, String session, long start, long end) {
    labels.put(new Label(id, "ada", device, session, start, end, "rest"));
  }

  private void settle(Instant now) {
    for (int rounds = 0; copier.round(now); rounds++) {
      assertThat(rounds).isLessThan(1000);
    }
  }

  private String problem(String id) {
    return resultTable.get(id).orElseThrow().getProblem();
  }

  private void assertArchived(String id) {
    LabelResult result = resultTable.get(id).orElseThrow();
    assertThat(result.getRecordingId()).as(result::getProblem).isNotEmpty();
    long from = Math.max(0, result.getLabel().getStartSample() - LEAD);
    float[] expected = new float[(int) (result.getLabel().getEndSample() - from)];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = (float) ((from + i) % 100);
    }
    assertThat(archive.load(result.getRecordingId()).signal().channel(0)).isEqualTo(expected);
  }

  @Test
  void aLabelsSamplesAreArchivedWithTheirLeadAndLeaveWithIt() {
    frames.send(0, "arm", "one", 0, 100, NOW);
    label("a", "arm", "one", 305, 712);
    settle(NOW);
    assertArchived("a");

    labels.remove("a");
    settle(NOW);

    assertThat(resultTable.view()).isEmpty();
    assertThat(recordingTable.view()).isEmpty();
  }

  @Test
  void aLabelAheadOfItsSamplesWaitsWithoutReadingAnythingTwice() {
    frames.send(0, "arm", "one", 0, 40, NOW);
    label("a", "arm", "one", 300, 700);
    for (int frame = 40; frame < 70; frame++) {
      settle(NOW);
      assertThat(resultTable.view()).isEmpty();
      frames.send(0, "arm", "one", frame, 1, NOW);
    }
    settle(NOW);

    assertArchived("a");
    assertThat(frames.recordsRead).isEqualTo(70);
  }

  @Test
  void aDeviceOnAPartitionOfAnotherClientsChoosingIsFound() {
    frames.send(0, "leg", "one", 0, 20 * BLOCK, YESTERDAY);
    frames.send(1, "arm", "one", 0, 100, NOW);
    streaming("arm", "before");
    label("a", "arm", "one", 300, 700);

    settle(NOW);

    assertArchived("a");
    assertThat(frames.recordsRead).isLessThan(2 * BLOCK);
  }

  @Test
  void aLabelForAnUnknownDeviceReadsOnlyRecentFramesAndThenFails() {
    frames.send(0, "leg", "one", 0, 20 * BLOCK, YESTERDAY);
    label("a", "nobody", "one", 0, 100);

    settle(NOW);
    assertThat(resultTable.view()).isEmpty();
    settle(OVERDUE);

    assertThat(problem("a")).contains("has none of its samples");
    assertThat(frames.recordsRead).isEqualTo(BLOCK);
  }

  @Test
  void aLabelForAnUnknownSessionJumpsOverTheDevicesOtherSessions() {
    frames.send(0, "arm", "one", 0, 100 * BLOCK, YESTERDAY);
    streaming("arm", "one");
    label("a", "arm", "mistyped", 0, 100);

    settle(NOW);
    settle(OVERDUE);

    assertThat(problem("a")).contains("has none of its samples");
    assertThat(frames.recordsRead).isLessThan(20 * BLOCK);
  }

  @Test
  void aLabelForADeviceWhoseFramesHaveExpiredReadsNoOldFrames() {
    frames.send(0, "leg", "one", 0, 20 * BLOCK, YESTERDAY);
    streaming("arm", "one");
    deviceTable.update(
        "arm", now -> now.map(one -> DeviceStatus.newBuilder(one).setStreaming(false).build()));
    label("a", "arm", "one", 0, 100);

    settle(NOW);

    assertThat(frames.recordsRead).isEqualTo(BLOCK);
  }

  @Test
  void aLongSearchHoldsUpNoOtherLabelAndEndsAtItsLimit() {
    copier = copier(1 << 20);
    frames.send(0, "leg", "one", 0, 40 * BLOCK, YESTERDAY);
    frames.send(0, "arm", "one", 0, 100, NOW);
    streaming("arm", "one");
    label("lost", "arm", "mistyped", 0, 100);
    copier.round(NOW);
    label("fresh", "arm", "one", 300, 700);

    assertThat(copier.round(NOW)).as("the long search goes on").isTrue();
    assertArchived("fresh");

    settle(OVERDUE);
    assertThat(problem("lost")).contains("not found in 1 MiB");
    assertThat(frames.recordsRead).isLessThan(30 * BLOCK);
  }

  @Test
  void oldLabelsAreFoundWhereverTheirSessionsLie() {
    Random random = new Random(1);
    int[] lengths = random.ints(12, 50, 6 * BLOCK).map(n -> n % 3 == 0 ? 50 : n).toArray();
    for (int session = 0; session < lengths.length; session++) {
      for (int frame = 0; frame < lengths[session]; frame++) {
        frames.send(0, "arm", "s" + session, frame, 1, YESTERDAY);
        frames.send(0, "leg", "one", 0, random.nextInt(2), YESTERDAY);
      }
      frames.send(0, "leg", "one", 0, random.nextInt(2 * BLOCK), YESTERDAY);
      long start = random.nextInt(lengths[session] * InMemoryFrameLog.FRAME_SAMPLES - 300);
      label("s" + session, "arm", "s" + session, start, start + 300);
    }
    streaming("arm", "s11");

    settle(NOW);

    assertThat(labels.all()).hasSize(12);
    labels.all().keySet().forEach(this::assertArchived);
  }

  @Test
  void aLabelSaysWhyItCannotBeArchived() {
    frames.send(0, "arm", "one", 0, 100, NOW);
    frames.send(0, "arm", "one", 101, 100, NOW);
    label("good", "arm", "one", 200, 600);
    label("overlapping", "arm", "one", 500, 700);
    label("gap", "arm", "one", 900, 1200);
    label("backwards", "arm", "one", 1500, 1400);

    settle(NOW);

    assertArchived("good");
    assertThat(problem("overlapping")).isEqualTo("it overlaps the label good");
    assertThat(problem("gap")).isEqualTo("some of its samples never arrived");
    assertThat(problem("backwards")).startsWith("a label must cover");
  }

  @Test
  void aSearchThatThrowsIsCountedAndTriedAgainWhileOthersGoOn() {
    frames.send(0, "arm", "one", 0, 100, NOW);
    frames.send(0, "leg", "one", 0, 100, NOW);
    frames.deviceWithoutRegistry = "leg";
    label("arm", "arm", "one", 300, 700);
    label("leg", "leg", "one", 300, 700);

    settle(NOW);
    assertThat(resultTable.view()).containsOnlyKeys("arm");
    assertThat(errors(LabelCopier.LOOP)).isEqualTo(1);

    frames.deviceWithoutRegistry = "";
    settle(OVERDUE);
    assertArchived("leg");
  }

  @Test
  void aLabelThatALaterReleaseRewroteKeepsItsRecording() {
    frames.send(0, "arm", "one", 0, 100, NOW);
    label("a", "arm", "one", 300, 700);
    settle(NOW);
    labels.remove("a");
    labelTable.markUnreadable("a");

    settle(NOW);

    assertArchived("a");
  }
}
