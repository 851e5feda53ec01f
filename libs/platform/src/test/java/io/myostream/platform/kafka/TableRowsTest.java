package io.myostream.platform.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Label;
import io.myostream.schemas.Refusal;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class TableRowsTest {
  private final TableRows<Label> rows = new TableRows<>(Codec.LABEL);

  private static byte[] label(String gesture) {
    return Codec.LABEL.encode(new Label("key", "ann", "arm", "s", 0L, 1L, gesture));
  }

  private Optional<String> apply(int partition, long timestamp, byte[] value) {
    return rows.apply(
            new ConsumerRecord<>(
                "labels",
                partition,
                0,
                timestamp,
                TimestampType.CREATE_TIME,
                0,
                0,
                "key",
                value,
                new RecordHeaders(),
                Optional.empty()))
        .map(Label::getGesture);
  }

  private Optional<String> shown() {
    return Optional.ofNullable(rows.view().get("key")).map(Label::getGesture);
  }

  @Test
  void withinAPartitionTheLaterOffsetWinsWhateverTheClocksSay() {
    apply(0, 200, label("first"));
    assertThat(apply(0, 100, label("second"))).contains("second");
    assertThat(shown()).contains("second");
  }

  @Test
  void afterGrowthTheNewerCopyWinsInWhateverOrderTheyAreRead() {
    apply(3, 200, label("new"));
    assertThat(apply(0, 100, label("old"))).isEmpty();

    assertThat(shown()).contains("new");
    assertThat(rows.partitionsOf("key")).containsExactly(3, 0);
    apply(0, 300, null);
    assertThat(shown()).contains("new");
    apply(3, 300, null);
    assertThat(rows.view()).isEmpty();
    assertThat(rows.partitionsOf("key")).isEmpty();
  }

  @Test
  void aLaterReleasesRecordIsListedUntilItIsReplacedOrDeleted() {
    byte[] later = label("later");
    later[2] ^= 1;
    apply(0, 100, label("known"));
    apply(0, 200, later);

    assertThat(rows.unreadableKeys()).containsExactly("key");
    assertThat(shown()).contains("known");
    apply(0, 300, null);
    assertThat(rows.unreadableKeys()).isEmpty();
  }

  @Test
  void junkIsRefusedAndChangesNothing() {
    apply(0, 100, label("known"));

    assertThatThrownBy(() -> apply(0, 200, new byte[] {1, 2})).isInstanceOf(Refusal.class);
    assertThat(shown()).contains("known");
    assertThat(rows.unreadableKeys()).isEmpty();
  }
}
