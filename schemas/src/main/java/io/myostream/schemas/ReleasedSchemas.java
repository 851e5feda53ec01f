package io.myostream.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that releases have written records with. Each is a resource named by its record and
 * its fingerprint, so a record's header says which file reads it.
 */
final class ReleasedSchemas {
  /** Holds only schemas that exist, so that made-up fingerprints cannot fill it. */
  private static final Map<String, Schema> FOUND = new ConcurrentHashMap<>();

  private ReleasedSchemas() {}

  /** The released schema of this record with this fingerprint, if there is one. */
  static Optional<Schema> find(String record, long fingerprint) {
    String file = "released/" + record + "-" + HexFormat.of().toHexDigits(fingerprint) + ".avsc";
    return Optional.ofNullable(FOUND.computeIfAbsent(file, ReleasedSchemas::read));
  }

  private static @Nullable Schema read(String file) {
    try (InputStream text = ReleasedSchemas.class.getResourceAsStream(file)) {
      return text == null ? null : new Schema.Parser().parse(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
