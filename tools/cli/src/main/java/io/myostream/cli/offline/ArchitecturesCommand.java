package io.myostream.cli.offline;

import io.myostream.cli.option.Names;
import io.myostream.cli.terminal.Output;
import io.myostream.learning.model.Models;
import io.myostream.learning.model.Settings;
import io.myostream.learning.strategy.Strategies;
import io.myostream.recordings.reader.Readers;
import io.myostream.signal.feature.Feature;
import io.myostream.signal.feature.FeatureSet;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists the architectures, the settings of one, or another of the libraries' tables. */
@Command(
    name = "architectures",
    description = "List the models that can be trained, or the settings of one.")
public final class ArchitecturesCommand implements Runnable {
  /** One row of a table. */
  public record Row(String name, String summary) {}

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      completionCandidates = Names.OfModels.class,
      description = "The model whose settings to list: ${COMPLETION-CANDIDATES}.")
  @Nullable String name;

  @Option(
      names = "--space",
      description = "Print what a search of that model varies, as a file for --space.")
  boolean space;

  @Option(
      names = "--list",
      paramLabel = "TABLE",
      description = "List the features, strategies or formats instead.")
  @Nullable String table;

  @Mixin Output output;

  @Override
  public void run() {
    if (table != null && (name != null || space)) {
      throw new IllegalArgumentException("--list takes no model and no --space; leave one out");
    }
    if (table != null) {
      List<Row> rows = rowsOf(table).toList();
      output.result(
          rows,
          () -> output.table("NAME,WHAT IT IS", rows, row -> List.of(row.name(), row.summary())));
    } else if (space) {
      String yaml = Models.named(name == null ? Models.DEFAULT : name).search().space();
      output.result(Output.object().put("space", yaml), () -> yaml.lines().forEach(output::line));
    } else if (name == null) {
      listModels(Models.ofEveryTask().toList());
    } else {
      listSettings(Settings.of(Models.named(name).defaults()));
    }
  }

  private static Stream<Row> rowsOf(String table) {
    return switch (table) {
      case "features" ->
          Stream.concat(
              FeatureSet.groups().entrySet().stream()
                  .map(group -> new Row(group.getKey(), "the group " + group.getValue())),
              Arrays.stream(Feature.values()).map(one -> new Row(one.name(), one.summary())));
      case "strategies" -> Strategies.ALL.stream().map(one -> new Row(one.name(), one.summary()));
      case "formats" -> Readers.ALL.stream().map(one -> new Row(one.name(), one.summary()));
      default ->
          throw new IllegalArgumentException(
              "--list takes features, strategies or formats, got '" + table + "'");
    };
  }

  private void listModels(List<Models.Entry> models) {
    output.result(
        models.stream()
            .map(
                entry ->
                    Output.object()
                        .put("name", entry.name())
                        .put("summary", entry.summary())
                        .put("task", entry.defaults().task().name().toLowerCase(Locale.ROOT))
                        .putPOJO("settings", Settings.of(entry.defaults())))
            .toList(),
        () ->
            output.table(
                "MODEL,WHAT IT IS", models, entry -> List.of(entry.name(), entry.summary())));
  }

  private void listSettings(List<Settings.Entry> settings) {
    output.result(
        settings,
        () ->
            output.table(
                "SETTING,DEFAULT,MEANING",
                settings,
                entry -> List.of(entry.name(), entry.value(), entry.meaning())));
  }
}
