package io.myostream.cli.system;

import static java.util.Objects.requireNonNullElse;

import io.myostream.cli.terminal.Output;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Keeps the file of tokens. */
@Command(
    name = "tokens",
    description = "List, create or revoke the tokens in a file. 'up --tokens FILE' asks for them.")
public final class TokensCommand implements Callable<Integer> {
  @Option(
      names = "--file",
      paramLabel = "FILE",
      scope = CommandLine.ScopeType.INHERIT,
      description = "The file, which holds only their hashes (default: myostream-tokens.json).")
  Path file = Path.of("myostream-tokens.json");

  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Collection<Grant> grants = TokenFile.read(file).tokens().values();
    output.result(
        grants,
        () ->
            output.table(
                "NAME,ROLE,DEVICES",
                grants,
                grant -> List.of(grant.name(), grant.role(), String.join(", ", grant.devices()))));
    return 0;
  }

  @Command(name = "create", description = "Make a token and print it, this once.")
  void create(
      @Parameters(paramLabel = "NAME", description = "Who holds it.") String name,
      @Option(
              names = "--role",
              required = true,
              paramLabel = "ROLE",
              description = "gateway, viewer, robot or operator.")
          String role,
      @Option(
              names = {"--devices", "--device"},
              split = ",",
              paramLabel = "DEVICE",
              description =
                  "A gateway's or a robot's devices. 'ward-3-*' covers all that begin so.")
          @Nullable List<String> devices)
      throws IOException {
    Grant grant =
        new Grant(
            name,
            Role.named(role)
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "the role must be gateway, viewer, robot or operator, got '"
                                + role
                                + "'")),
            requireNonNullElse(devices, List.of()));
    if (grant.role() == Role.ROBOT && grant.devices().isEmpty()) {
      throw new IllegalArgumentException(
          "name the devices that the robot may pause, with --devices");
    }
    String token = TokenFile.newToken();
    (Files.exists(file) ? TokenFile.read(file) : TokenFile.EMPTY).with(token, grant).write(file);
    output.note("Keep this token now. " + file + " holds only its hash.");
    output.result(Output.tree(grant).put("token", token), () -> output.line(token));
  }

  @Command(
      name = "revoke",
      description = "Remove a token. Running services follow within a second.")
  void revoke(@Parameters(paramLabel = "NAME", description = "Who holds it.") String name)
      throws IOException {
    TokenFile.read(file).without(name).write(file);
    output.result(Map.of("revoked", name), () -> output.line("Revoked the token " + name + "."));
  }
}
