package io.myostream.systemtests;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. It is a system test since it needs every module built. */
@SideBySide
class ArchitectureIT {
  /** What each package under io.myostream may use, besides all that those may use. */
  private static final Map<String, List<String>> USES =
      Map.ofEntries(
          Map.entry("schemas", List.of()),
          Map.entry("signal", List.of()),
          Map.entry("recordings", List.of("signal")),
          Map.entry("classifier", List.of("signal")),
          Map.entry("learning", List.of("recordings", "classifier")),
          Map.entry("platform", List.of("schemas")),
          Map.entry("ingest", List.of("platform")),
          Map.entry("window", List.of("platform", "signal")),
          Map.entry("inference", List.of("platform", "classifier")),
          Map.entry("training", List.of("platform", "learning")),
          Map.entry("console", List.of("platform", "recordings")),
          Map.entry("standalone", List.of("ingest", "window", "inference", "training", "console")),
          Map.entry("devices", List.of("recordings", "schemas")),
          Map.entry("benchmarks", List.of("learning", "devices")),
          Map.entry("cli", List.of("benchmarks")),
          Map.entry("examples", List.of("schemas")));

  private static final String[] LIBRARIES = {
    "io.myostream.signal..",
    "io.myostream.recordings..",
    "io.myostream.classifier..",
    "io.myostream.learning.."
  };

  private static final Set<String> CLOCK_METHODS =
      Set.of("currentTimeMillis", "nanoTime", "now", "systemUTC", "systemDefaultZone", "system");

  private static String layerOf(JavaClass type) {
    return type.getPackageName().split("\\.")[2];
  }

  private static boolean mayUse(String layer, String other) {
    return layer.equals(other) || USES.get(layer).stream().anyMatch(own -> mayUse(own, other));
  }

  private static boolean isForwarder(JavaClass type) {
    return type.isAnnotatedWith(Deprecated.class)
        || type.getEnclosingClass().map(ArchitectureIT::isForwarder).orElse(false);
  }

  private static boolean readsAClock(JavaAccess<?> access) {
    return access.getTargetOwner().getPackageName().matches("java\\.(lang|time)")
        && CLOCK_METHODS.contains(access.getName());
  }

  @Test
  void noPackagesFormACycle() {
    slices()
        .matching("io.myostream.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(describe("a forwarder", ArchitectureIT::isForwarder), alwaysTrue())
        .check(ProjectClasses.ALL);
  }

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    assertThat(ProjectClasses.ALL.stream().map(ArchitectureIT::layerOf).collect(Collectors.toSet()))
        .isEqualTo(USES.keySet());
    assertThat(
            ProjectClasses.ALL.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("io.myostream."))
                .filter(
                    use -> !mayUse(layerOf(use.getOriginClass()), layerOf(use.getTargetClass()))))
        .isEmpty();
  }

  @Test
  void theLibrariesKnowNoTransportAndNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(LIBRARIES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "org.apache.avro..",
            "io.quarkus..",
            "io.smallrye..",
            "io.vertx..",
            "jakarta..")
        .check(ProjectClasses.ALL);
  }

  @Test
  void theWayFromSamplesToADecisionReadsNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage("io.myostream.signal..", "io.myostream.classifier..")
        .should()
        .accessTargetWhere(describe("it reads a clock", ArchitectureIT::readsAClock))
        .because("a live result must equal the offline one")
        .check(ProjectClasses.ALL);
  }
}
