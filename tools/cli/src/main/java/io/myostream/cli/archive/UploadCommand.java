package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.ModelFile;
import io.myostream.cli.option.WindowOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Uploads an ONNX file. */
@Command(
    name = "upload",
    description =
        "Upload an ONNX model. One made elsewhere needs its recipe: --gestures, --channels, --rate"
            + " and --window. It gets no filter unless you name one.")
public final class UploadCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The ONNX file.")
  Path file;

  @Option(names = "--subject", required = true, description = "Whom it is for.")
  String subject = "";

  @Option(
      names = "--gestures",
      paramLabel = "LIST",
      description = "In the order of its output, separated by commas.")
  @Nullable String gestures;

  @Option(
      names = "--axes",
      paramLabel = "LIST",
      description =
          "For a model of axes, their names in place of --gestures. Each is a speed from -1 to 1.")
  @Nullable String axes;

  @Option(names = "--channels", paramLabel = "N", description = "The channels that it needs.")
  @Nullable String channels;

  @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate that it needs.")
  @Nullable String rate;

  @Option(
      names = "--representation",
      paramLabel = "TEXT",
      description = "samples (channels by time, the default), features:LIST or stft:LENGTH/HOP.")
  @Nullable String representation;

  @Option(
      names = "--full-effort",
      paramLabel = "LEVEL",
      description =
          "The RMS of a filtered window at full effort. Without it, intensity is fixed at 0.5.")
  @Nullable String fullEffort;

  @Mixin WindowOptions windows;
  @CommandLine.ParentCommand ModelsCommand parent;

  @Override
  public Integer call() throws IOException {
    Map<String, @Nullable String> query = new LinkedHashMap<>(windows.recipe().given());
    query.put("subject", subject);
    query.put("gestures", gestures);
    query.put("axes", axes);
    query.put("channels", channels);
    query.put("rate", rate);
    query.put("representation", representation);
    query.put("fullEffort", fullEffort);
    String path =
        query.entrySet().stream()
            .filter(one -> one.getValue() != null)
            .map(one -> one.getKey() + "=" + Api.escape(String.valueOf(one.getValue())))
            .collect(Collectors.joining("&", "models?", ""));
    JsonNode model = parent.server.api().send("POST", path, ModelFile.read(file));
    parent.output.result(
        model,
        () ->
            parent.output.line(
                "It passed its trial run. Deploy it with: myostream deploy "
                    + model.path("id").asText()
                    + " --device DEVICE"));
    return 0;
  }
}
