package io.myostream.cli.device;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.signal.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and changes what a device's frames cannot say about it. */
@Command(
    name = "profile",
    description = "Show or change who wears a device, and what its signal is.")
public final class ProfileCommand implements Runnable {
  private static final String COLUMNS = "DEVICE,WEARER,LAYOUT,SIGNAL,MAINS";
  private static final String UNKNOWN = "unknown";

  @Parameters(
      arity = "0..1",
      paramLabel = "DEVICE",
      description = "The device. Without one, list them all.")
  @Nullable String device;

  @Option(
      names = {"--wearer", "--subject"},
      paramLabel = "SUBJECT",
      description = "Who wears it; '' for nobody.")
  @Nullable String wearer;

  @Option(
      names = "--ring",
      negatable = true,
      description = "Whether its channels go round the arm in order.")
  @Nullable Boolean ring;

  @Option(
      names = "--envelope",
      negatable = true,
      description = "Whether it rectifies and smooths its signal.")
  @Nullable Boolean envelope;

  @Option(
      names = "--mains",
      paramLabel = "HZ",
      description = "The mains frequency, such as 50 or 60; 0 for unknown.")
  @Nullable Double mainsHz;

  @Option(names = "--remove", description = "Forget its profile.")
  boolean remove;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    boolean changes = wearer != null || ring != null || envelope != null || mainsHz != null;
    if ((device == null && (changes || remove)) || (changes && remove)) {
      throw new IllegalArgumentException(
          "write 'myostream profile DEVICE', and then either the values to change or --remove");
    }
    Api api = server.api();
    if (device == null) {
      output.list(
          api.get("profiles"),
          "No device has a profile. Try 'myostream profile DEVICE --ring'.",
          COLUMNS,
          ProfileCommand::row);
      return;
    }
    String path = "profiles/" + Api.escape(device);
    if (remove) {
      api.delete(path);
    }
    JsonNode profile =
        changes
            ? api.send(
                "PATCH",
                path,
                Output.object()
                    .put("wearer", wearer)
                    .put("ring", ring)
                    .put("envelope", envelope)
                    .put("mainsHz", mainsHz))
            : api.get(path);
    output.result(profile, () -> output.table(COLUMNS, List.of(profile), ProfileCommand::row));
  }

  private static List<?> row(JsonNode profile) {
    return List.of(
        profile.path("deviceId"),
        profile.path("wearer").asText(UNKNOWN),
        either(profile.path("ring"), "ring", "no ring"),
        either(profile.path("envelope"), "envelope", "raw"),
        profile.path("mainsHz").isNumber()
            ? Numbers.plain(profile.path("mainsHz").asDouble()) + " Hz"
            : UNKNOWN);
  }

  private static String either(JsonNode value, String yes, String no) {
    if (!value.isBoolean()) {
      return UNKNOWN;
    }
    return value.asBoolean() ? yes : no;
  }
}
