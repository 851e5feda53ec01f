package io.myostream.systemtests;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.control.Control;
import io.myostream.signal.Choices;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** docs/settings.md and docs/control.md, against the code. */
class SettingsIT {
  private static Map<String, String> documented(String page, String name) throws IOException {
    return Pattern.compile("(?m)^\\| `(" + name + ")` \\| (?:`([^`]*)`)?")
        .matcher(Files.readString(Program.ROOT.resolve("docs/" + page)))
        .results()
        .collect(
            Collectors.toMap(row -> row.group(1), row -> requireNonNullElse(row.group(2), "")));
  }

  @Test
  void everySettingIsListedWithItsDefault() throws IOException {
    Map<String, String> actual = new TreeMap<>();
    try (Stream<Path> files = Files.walk(Program.ROOT)) {
      files
          .map(Path::toString)
          .filter(file -> file.matches(".*/src/main/java/.*Settings\\.java"))
          .map(
              file ->
                  Program.unchecked(
                      () ->
                          Class.forName(
                              file.replaceAll(".*/src/main/java/|\\.java", "").replace('/', '.'))))
          .filter(type -> type.isAnnotationPresent(ConfigMapping.class))
          .forEach(
              type ->
                  Stream.of(type.getMethods())
                      .forEach(
                          method ->
                              actual.put(
                                  type.getAnnotation(ConfigMapping.class).prefix()
                                      + "."
                                      + method
                                          .getName()
                                          .replaceAll("(?=\\p{Lu})", "-")
                                          .toLowerCase(Locale.ROOT)
                                      + (method.getReturnType() == Map.class ? ".TOPIC" : ""),
                                  method.isAnnotationPresent(WithDefault.class)
                                      ? method.getAnnotation(WithDefault.class).value()
                                      : "")));
    }

    assertThat(documented("settings.md", "myostream\\.[\\w.-]+")).isNotEmpty().isEqualTo(actual);
  }

  @Test
  void soIsEveryControlSetting() throws IOException {
    assertThat(documented("control.md", "[a-z-]+"))
        .isEqualTo(
            Control.describe(Map.of()).stream()
                .collect(Collectors.toMap(Choices.Choice::name, Choices.Choice::value)));
  }
}
