package io.myostream.systemtests;

import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.classifier.control.Control;
import io.myostream.cli.Myostream;
import io.myostream.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The kinds of names that users' programs depend on. Each kind has a file of the released ones,
 * which only grows, and a way to list today's.
 */
enum Surface {
  MEMBERS(system -> PublicMembers.lines()),
  COMMANDS(system -> commands("myostream", new CommandLine(Myostream.class).getCommandSpec())),
  ROUTES(system -> routes(system.http())),
  SETTINGS(system -> settings()),
  METRICS(system -> metrics(system.http())),
  TOPICS(system -> Stream.of(Topic.values()).map(Topic::shortName)),
  CHART_VALUES(system -> chartValues()),
  JSON_KEYS(system -> new JsonTour(system).keys());

  private static final Pattern SERIES = Pattern.compile("(?m)^(myostream_\\w+)(\\{.*})?");
  private static final Pattern LABEL = Pattern.compile("\\w+=\"[^\"]*\"");

  private final Function<ReleaseFolder, Stream<String>> lister;

  Surface(Function<ReleaseFolder, Stream<String>> lister) {
    this.lister = lister;
  }

  Set<String> today(ReleaseFolder system) {
    return lister.apply(system).collect(toCollection(TreeSet::new));
  }

  List<String> released() throws IOException {
    return Files.readAllLines(file());
  }

  Path file() {
    return ReleaseFolder.RELEASED.resolve(
        name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt");
  }

  private static Stream<String> commands(String name, CommandSpec command) {
    return Stream.of(
            Stream.of(name),
            command.options().stream()
                .flatMap(option -> Stream.of(option.names()))
                .map(option -> name + " " + option),
            command.positionalParameters().stream()
                .map(parameter -> name + " <argument " + parameter.index().min() + ">"),
            command.subcommands().entrySet().stream()
                .flatMap(
                    sub -> commands(name + " " + sub.getKey(), sub.getValue().getCommandSpec())))
        .flatMap(lines -> lines);
  }

  /** Each route of the OpenAPI document, with its query and the keys of its request and reply. */
  private static Stream<String> routes(Http http) {
    JsonNode api = http.get("/q/openapi?format=json").json();
    Stream.Builder<String> lines = Stream.builder();
    for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        String route =
            path.getKey().replaceAll("\\{\\w+}", "*")
                + " "
                + method.getKey().toUpperCase(Locale.ROOT);
        lines.add(route);
        for (JsonNode parameter : method.getValue().path("parameters")) {
          if (parameter.path("in").asText().equals("query")) {
            lines.add(route + " ?" + parameter.path("name").asText());
          }
        }
        for (String part : List.of("requestBody", "responses")) {
          for (JsonNode schema : method.getValue().path(part).findValues("schema")) {
            JsonKeys.allowedBy(route + " " + part, schema, api).forEach(lines);
          }
        }
      }
    }
    Stream.of("/", "/q/health", "/q/health/live", "/q/health/ready", "/q/health/started")
        .filter(path -> http.get(path).status() != 404)
        .forEach(path -> lines.add(path + " GET"));
    return lines.build();
  }

  /** The services' settings come from their page, which another test holds equal to the code. */
  private static Stream<String> settings() {
    return Stream.concat(
        read("docs/settings.md")
            .lines()
            .filter(line -> line.startsWith("| `"))
            .flatMap(row -> Stream.of(row.split("\\|")[1].split(",")))
            .map(name -> name.replace("`", "").strip()),
        Control.describe(Map.of()).stream().map(setting -> "control " + setting.name()));
  }

  private static Stream<String> metrics(Http http) {
    return SERIES
        .matcher(http.get("/q/metrics").body())
        .results()
        .flatMap(
            series ->
                Stream.concat(
                    Stream.of(series.group(1)),
                    LABEL
                        .matcher(series.group())
                        .results()
                        .map(label -> series.group(1) + " " + label.group())));
  }

  private static Stream<String> chartValues() {
    JsonNode schema =
        Program.unchecked(() -> Program.JSON.readTree(read("helm/values.schema.json")));
    return JsonKeys.allowedBy("", schema, schema);
  }

  private static String read(String file) {
    return Program.unchecked(() -> Files.readString(Program.ROOT.resolve(file)));
  }
}
