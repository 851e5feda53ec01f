package io.myostream.systemtests;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The compiled main classes of every module, read once and never loaded. */
final class ProjectClasses {
  static final JavaClasses ALL = read();

  private ProjectClasses() {}

  private static JavaClasses read() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    String pom = Program.unchecked(() -> Files.readString(Program.ROOT.resolve("pom.xml")));
    return new ClassFileImporter()
        .importPaths(
            Pattern.compile("<module>(.+?)</module>")
                .matcher(pom)
                .results()
                .map(module -> Program.ROOT.resolve(module.group(1)).resolve("target/classes"))
                .filter(Files::isDirectory)
                .toArray(Path[]::new));
  }
}
