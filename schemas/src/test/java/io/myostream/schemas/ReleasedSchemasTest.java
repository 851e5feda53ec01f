package io.myostream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release wrote stays readable, and what robots and gateways exchange never changes. */
class ReleasedSchemasTest {
  /** Each line names a record and a fingerprint that some release wrote it with. */
  static Stream<Arguments> released() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/fingerprints.txt")).stream()
        .map(line -> Arguments.of((Object[]) line.split(" ")));
  }

  private static Schema today(String record) throws Exception {
    return SpecificData.get().getSchema(Class.forName("io.myostream.schemas." + record));
  }

  private static Schema kept(String record, String fingerprint) {
    return ReleasedSchemas.find(record, HexFormat.fromHexDigitsToLong(fingerprint))
        .orElseThrow(() -> new AssertionError("the released schema of " + record + " is not kept"));
  }

  private static String fingerprint(Schema schema) {
    return HexFormat.of().toHexDigits(SchemaNormalization.parsingFingerprint64(schema));
  }

  private static byte[] write(GenericRecord record) throws IOException {
    return new BinaryMessageEncoder<>(GenericData.get(), record.getSchema()).encode(record).array();
  }

  @ParameterizedTest
  @CsvSource({"EmgFrame,59ee11ab5c404edc", "Gesture,64eba45a01fad5b6", "Label,12c5f2fde5c0cfa5"})
  void theRecordsOfGatewaysAndRobotsNeverChange(String record, String fingerprint)
      throws Exception {
    assertThat(fingerprint(today(record)))
        .as("released programs refuse any other %s; add a new record instead", record)
        .isEqualTo(fingerprint);
  }

  @ParameterizedTest
  @MethodSource("released")
  void todaysSchemaReadsEveryReleasedOne(String record, String fingerprint) throws Exception {
    Schema old = kept(record, fingerprint);
    assertThat(fingerprint(old)).isEqualTo(fingerprint);
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(today(record), old)
                .getResult()
                .getIncompatibilities())
        .as("a new field of %s needs a default", record)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("released")
  void releasedFieldsKeepTheirPlacesAndTheirConstructor(String record, String fingerprint)
      throws Exception {
    String[] names =
        kept(record, fingerprint).getFields().stream()
            .map(Schema.Field::name)
            .toArray(String[]::new);
    assertThat(today(record).getFields().stream().map(Schema.Field::name)).startsWith(names);
    assertThat(Class.forName("io.myostream.schemas." + record).getConstructors())
        .as("a new field of %s needs the attribute since", record)
        .anyMatch(constructor -> constructor.getParameterCount() == names.length);
  }

  @ParameterizedTest
  @MethodSource("released")
  void aReleasedRecordIsReadWithAllItsValues(String record, String fingerprint) throws Exception {
    Schema old = kept(record, fingerprint);
    Codec<?> codec =
        new Codec<>((SpecificRecordBase) SpecificData.get().newRecord(null, today(record)));
    for (Object random : new RandomData(old, 5, 1L)) {
      GenericRecord written = (GenericRecord) random;
      assertSameValues(codec.decode(write(written)), written);
    }
  }

  /** Fields that were added since are not compared. */
  private static void assertSameValues(Object read, Object written) {
    if (written instanceof GenericRecord record) {
      record
          .getSchema()
          .getFields()
          .forEach(
              field ->
                  assertSameValues(
                      ((GenericRecord) read).get(field.name()), record.get(field.name())));
    } else if (written instanceof List<?> list) {
      assertThat((List<?>) read).hasSameSizeAs(list);
      IntStream.range(0, list.size())
          .forEach(i -> assertSameValues(((List<?>) read).get(i), list.get(i)));
    } else if (written instanceof Map<?, ?> map) {
      assertThat((Map<?, ?>) read).hasSameSizeAs(map);
      map.forEach((key, value) -> assertSameValues(((Map<?, ?>) read).get(key.toString()), value));
    } else {
      assertThat(GenericData.get().toString(read)).isEqualTo(GenericData.get().toString(written));
    }
  }

  /** The tests' resources hold a made-up earlier Deployment, with only its first four fields. */
  @Test
  void fieldsThatAnEarlierSchemaLacksTakeTheirDefaults() throws Exception {
    GenericRecord old =
        (GenericRecord)
            new RandomData(kept("Deployment", "a98468a93e529d0d"), 1, 1L).iterator().next();
    Deployment read = Codec.DEPLOYMENT.decode(write(old));
    assertSameValues(read, old);
    assertThat(read.getShadowModelId()).isEmpty();
    assertThat(read.getControl()).isEmpty();
  }

  @Test
  void aRecordOfALaterReleaseIsRefusedWithTheCure() throws Exception {
    GenericRecord later =
        new GenericData.Record(
            SchemaBuilder.record("io.myostream.schemas.Policy")
                .fields()
                .requiredInt("novelty")
                .endRecord());
    later.put("novelty", 1);
    assertThatThrownBy(() -> Codec.POLICY.decode(write(later)))
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll(fingerprint(later.getSchema()), "later release", "upgrade");
  }
}
