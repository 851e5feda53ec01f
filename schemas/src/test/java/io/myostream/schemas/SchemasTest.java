package io.myostream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.junit.jupiter.api.Test;

class SchemasTest {
  @Test
  void everyFieldIsDocumented() throws Exception {
    for (Schema schema : schemas()) {
      assertThat(schema.getFields())
          .isNotEmpty()
          .allSatisfy(field -> assertThat(field.doc()).as(field.name()).isNotBlank());
    }
  }

  private static List<Schema> schemas() throws Exception {
    List<Schema> schemas = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/main/avro"))) {
      for (Path file : files.sorted().toList()) {
        schemas.add(
            SpecificData.get()
                .getSchema(
                    Class.forName(
                        "io.myostream.schemas."
                            + file.getFileName().toString().replace(".avsc", ""))));
      }
    }
    return schemas;
  }
}
