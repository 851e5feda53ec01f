package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Adds this build to the three guards. No build runs it but that of {@code tools/add-release}. */
class AddRelease {
  private static final Path SCHEMAS = Path.of("../../schemas/src");

  @Test
  void add(@TempDir Path written, @TempDir Path reopened) throws Exception {
    String version = System.getProperty("project.version");
    Path archive = ReleaseFolder.RELEASED.resolve(version + ".tar.gz");
    assertThat(archive).as("%s is released already; raise the version", version).doesNotExist();

    new ReleaseScenario(written).write();
    Path packed = written.resolve("packed.tar.gz");
    Tools.SYSTEM.run("cp -r", Program.ROOT.resolve("helm"), written);
    // The logs name this machine's paths, and the lock belongs to a running system.
    Tools.SYSTEM.run(
        "tar --owner 0 --group 0 --exclude data/logs --exclude data/lock --exclude *.deleted -czf",
        packed,
        "-C",
        written,
        "data",
        "dataset",
        "tokens.json",
        "journal.trials",
        "probe.f32",
        "expected.json",
        "helm");

    try (ReleaseFolder system = ReleaseFolder.open(packed, reopened)) {
      for (Surface kind : Surface.values()) {
        append(kind.file(), kind.today(system));
      }
    }
    append(
        ReleaseFolder.RELEASED.resolve("demo-json-keys.txt"),
        JsonKeys.of("", Program.json("demo", "--model", "lda", "--duration", "3s")).toList());
    addSchemas();
    // Last, so that a run that has failed can be repeated.
    Files.copy(packed, archive);
  }

  private static void addSchemas() throws Exception {
    Path kept =
        Files.createDirectories(SCHEMAS.resolve("main/resources/io/myostream/schemas/released"));
    try (Stream<Path> files = Files.list(Program.ROOT.resolve("schemas/src/main/avro"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString().replace(".avsc", "");
        Schema schema = SpecificData.get().getSchema(Class.forName("io.myostream.schemas." + name));
        String fingerprint =
            HexFormat.of().toHexDigits(SchemaNormalization.parsingFingerprint64(schema));
        Path copy = kept.resolve(name + "-" + fingerprint + ".avsc");
        if (!Files.exists(copy)) {
          Files.writeString(copy, SchemaNormalization.toParsingForm(schema) + "\n");
        }
        append(
            SCHEMAS.resolve("test/resources/fingerprints.txt"), List.of(name + " " + fingerprint));
      }
    }
  }

  private static void append(Path file, Collection<String> lines) throws IOException {
    Set<String> all = new TreeSet<>(lines);
    if (Files.exists(file)) {
      all.addAll(Files.readAllLines(file));
    }
    Files.write(file, all);
  }
}
