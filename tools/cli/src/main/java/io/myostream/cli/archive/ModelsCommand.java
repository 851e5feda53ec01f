package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists published models, and shows or saves one. */
@Command(
    name = "models",
    description = "List a system's trained models, or show, save, upload or erase one.",
    subcommands = UploadCommand.class)
public final class ModelsCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "The id of a model whose card to show.")
  @Nullable String id;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write that model's ONNX file there.")
  @Nullable Path save;

  @Option(names = "--delete", description = "Erase that model. It must serve no device.")
  boolean delete;

  @Option(names = "--subject", description = "List only this subject's models.")
  @Nullable String subject;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Api api = server.api();
    if (id == null) {
      if (save != null || delete) {
        throw new IllegalArgumentException("name the model; 'myostream models' lists them");
      }
      list(api);
      return 0;
    }
    JsonNode model = api.get("models/" + Api.escape(id));
    if (save != null) {
      Files.write(save, api.download("models/" + Api.escape(id) + "/file"));
    }
    if (delete) {
      api.delete("models/" + Api.escape(id));
      output.result(model, () -> output.line("Erased " + id + "."));
      return 0;
    }
    output.result(
        model,
        () ->
            (save == null ? model.toPrettyString() : "Saved " + id + " as " + save + ".")
                .lines()
                .forEach(output::line));
    return 0;
  }

  private void list(Api api) {
    Map<String, List<String>> devices = new HashMap<>();
    api.get("deployments")
        .forEach(
            one -> {
              for (String role : List.of("modelId", "eventsModelId")) {
                devices
                    .computeIfAbsent(one.path(role).asText(), key -> new ArrayList<>())
                    .add(one.path("deviceId").asText());
              }
            });
    output.list(
        api.get("models" + (subject == null ? "" : "?subject=" + Api.escape(subject))),
        "There are no models. Train one with 'myostream train SUBJECT'.",
        "MODEL,SUBJECT,ACCURACY,SPLIT,CREATED,SERVES",
        model ->
            List.of(
                model.path("id"),
                model.path("subject"),
                Text.figure(model.at("/card/scores"))
                    .transform(text -> text.isEmpty() ? "-" : text),
                model.path("card").path("split"),
                model.path("createdAt"),
                String.join(", ", devices.getOrDefault(model.path("id").asText(), List.of()))));
  }
}
