package io.myostream.cli.archive;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Importer;
import io.myostream.cli.option.ReadOptions;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.option.SimulatedContent;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.dataset.ExportFolders;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Identifiers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts recordings into the archive. */
@Command(
    name = "import",
    description = "Put labelled recordings into a system's archive, to train from.")
public final class ImportCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "DATASET",
      description = "A dataset folder, or one file.")
  @Nullable Path path;

  @Option(
      names = "--simulated",
      description = "Import the three wearers that 'myostream simulate' plays, in place of files.")
  boolean simulated;

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "Whose recordings to import (default: everyone's).")
  List<String> subjects = List.of();

  @Option(
      names = "--as",
      paramLabel = "NAME",
      description = "Store one subject's recordings under this name.")
  @Nullable String name;

  @Option(
      names = "--prefix",
      description = "Put this before each subject's name, to keep datasets apart.")
  String prefix = "";

  @Option(
      names = "--device",
      description =
          "The device that recorded them. What its profile lacks is filled in from the manifest.")
  @Nullable String device;

  @Mixin SimulatedContent content;
  @Mixin ReadOptions reading;
  @Mixin ServerOptions server;
  @Mixin Output output;

  /** What the import did for one subject. */
  record Summary(String subject, int recordings, long added, long labelled, double seconds) {
    static Summary of(String subject, List<Importer.Imported> done) {
      return new Summary(
          subject,
          done.size(),
          done.stream().filter(Importer.Imported::added).count(),
          done.stream().map(Importer.Imported::info).filter(Summary::teaches).count(),
          done.stream().mapToDouble(one -> one.info().seconds()).sum());
    }

    private static boolean teaches(RecordingInfo info) {
      return !info.spans().isEmpty()
          || !info.targets().isEmpty()
          || info.kind() == RecordingKind.BACKGROUND;
    }
  }

  @Override
  public Integer call() throws IOException {
    if (simulated == (path != null)) {
      throw new IllegalArgumentException("give either a dataset or --simulated");
    }
    if (content.isGiven() && !simulated) {
      throw new IllegalArgumentException("--content goes with --simulated; for files, give --kind");
    }
    List<? extends Dataset> datasets =
        path == null
            ? List.of(SimulatedDataset.DEFAULT.of(content.get()))
            : ExportFolders.datasetsIn(path).stream().map(reading::open).toList();
    long people =
        datasets.stream().flatMap(dataset -> dataset.select(subjects).stream()).distinct().count();
    if (name != null && people > 1) {
      throw new IllegalArgumentException(
          "--as names one subject, but there are "
              + people
              + "; pick one with --subject, or use --prefix");
    }
    if (device != null) {
      Identifiers.require(device, "the device's name");
    }
    Api api = server.api();
    Map<String, List<Importer.Imported>> imported = new LinkedHashMap<>();
    try (ProgressDisplay progress = output.progress("Importing")) {
      for (int d = 0; d < datasets.size(); d++) {
        upload(api, datasets.get(d), imported, progress.step(d, datasets.size()));
      }
    }
    fillInProfiles(api, imported);
    datasets.forEach(
        dataset ->
            dataset
                .warnings(Advice::worded)
                .forEach(warning -> output.note("Warning: " + warning)));
    report(
        imported.entrySet().stream().map(one -> Summary.of(one.getKey(), one.getValue())).toList());
    return 0;
  }

  private void upload(
      Api api, Dataset dataset, Map<String, List<Importer.Imported>> imported, Progress progress) {
    List<String> chosen = dataset.select(subjects);
    for (int s = 0; s < chosen.size(); s++) {
      String stored = prefix + requireNonNullElse(name, chosen.get(s));
      imported
          .computeIfAbsent(stored, subject -> new ArrayList<>())
          .addAll(
              Importer.uploadAll(
                  api, dataset.sources(chosen.get(s)), stored, progress.step(s, chosen.size())));
    }
  }

  /** Tells the named device, and those that the subjects wear, what the recordings say of them. */
  private void fillInProfiles(Api api, Map<String, List<Importer.Imported>> imported) {
    Map<String, ObjectNode> known = new LinkedHashMap<>();
    imported.forEach(
        (subject, own) ->
            own.stream().findFirst().ifPresent(first -> known.put(subject, profile(first.info()))));
    for (JsonNode worn : api.get("profiles")) {
      ObjectNode profile = known.get(worn.path("wearer").asText(""));
      if (profile != null && !profile.isEmpty()) {
        fillIn(api, worn.path("deviceId").asText(), profile);
      }
    }
    if (device != null && !known.isEmpty()) {
      Map.Entry<String, ObjectNode> first = known.entrySet().iterator().next();
      fillIn(
          api, device, first.getValue().put("wearer", known.size() == 1 ? first.getKey() : null));
    }
  }

  private static void fillIn(Api api, String deviceId, ObjectNode profile) {
    api.send("PATCH", "profiles/" + Api.escape(deviceId) + "?ifUnset=true", profile);
  }

  /** A recording cannot tell "no" from "unknown", so only what it affirms goes in. */
  private static ObjectNode profile(RecordingInfo info) {
    ObjectNode profile = Output.object();
    if (info.ring()) {
      profile.put("ring", true);
    }
    if (info.envelope()) {
      profile.put("envelope", true);
    }
    return info.mainsHz() > 0 ? profile.put("mainsHz", info.mainsHz()) : profile;
  }

  private void report(List<Summary> summaries) {
    summaries.stream()
        .filter(summary -> summary.labelled() == 0)
        .forEach(
            summary ->
                output.note(
                    "Warning: the recordings of "
                        + summary.subject()
                        + " have no labels, so nothing can be trained from them."));
    output.result(
        Map.of("subjects", summaries),
        () ->
            output.table(
                "SUBJECT,RECORDINGS,NEW,SIGNAL",
                summaries,
                one ->
                    List.of(
                        one.subject(),
                        one.recordings(),
                        one.added(),
                        Text.fixed(one.seconds(), 0) + " s")));
  }
}
