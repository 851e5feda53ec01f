package io.myostream.systemtests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Builds the Dockerfile with Buildah and runs its images with runc, with a read-only root and no
 * capabilities. The base image is made of this machine's Java and Bash, so nothing is pulled.
 */
final class Containers implements AutoCloseable {
  private static final String BASE = "localhost/myostream-test-base";

  private final Tools tools = Tools.debian("buildah", "runc");
  private final Path folder;
  private final Path policy;
  private final List<String> started = new ArrayList<>();

  Containers(Path folder) throws IOException {
    this.folder = folder;
    policy =
        Files.writeString(
            folder.resolve("policy.json"),
            "{\"default\": [{\"type\": \"insecureAcceptAnything\"}]}");
    String base = buildah("from", "--signature-policy", policy, "scratch");
    fill(Path.of(buildah("mount", base)));
    buildah("config", "--env", "PATH=/opt/java/bin:/bin", base);
    buildah("commit", "--rm", "--signature-policy", policy, base, BASE);
  }

  private void fill(Path root) throws IOException {
    Path java = root.resolve("opt/java");
    tools.run(
        "env",
        Path.of(Program.JAVA).resolveSibling("jlink"),
        "--add-modules",
        "java.se,jdk.unsupported,jdk.incubator.vector,jdk.management,jdk.crypto.ec,jdk.zipfs,jdk.net",
        "--output",
        java);
    List<Object> programs = List.of("/bin/bash", "/bin/sleep");
    List<Object> linked = new ArrayList<>(programs);
    Stream.of("bin/java", "lib/server/libjvm.so", "lib/libzip.so")
        .map(java::resolve)
        .forEach(linked::add);
    List<Object> files = new ArrayList<>(programs);
    Pattern.compile("\\s((?:/usr)?/lib\\S*) \\(")
        .matcher(Tools.SYSTEM.run("ldd", linked.toArray()))
        .results()
        .map(match -> Path.of(match.group(1)))
        // The native libraries of the services also link these parts of the C library.
        .flatMap(
            library ->
                Stream.of(
                        library.getFileName().toString(),
                        "libdl.so.2",
                        "librt.so.1",
                        "libpthread.so.0")
                    .map(library::resolveSibling))
        .filter(Files::exists)
        .distinct()
        .forEach(files::add);
    files.add(root);
    tools.run("cp --dereference --parents", files.toArray());
    Files.writeString(
        Files.createDirectories(root.resolve("etc")).resolve("hosts"), "127.0.0.1 localhost\n");
  }

  /**
   * Builds a service's image and starts it on the machine's loopback.
   *
   * @param mounts folders of the machine, by where the container reads them
   */
  Program run(
      String service, Map<String, String> settings, long memoryBytes, Map<String, Path> mounts)
      throws IOException {
    String image = "localhost/myostream-" + service;
    // Its one RUN installs a package over the network, which the tests do without.
    Path recipe =
        Program.unchecked(
            () ->
                Files.write(
                    Path.of(policy.toString()).resolveSibling("Dockerfile"),
                    Files.readAllLines(Program.ROOT.resolve("Dockerfile")).stream()
                        .filter(line -> !line.startsWith("RUN "))
                        .toList()));
    buildah(
        "build",
        "--signature-policy",
        policy,
        "--file",
        recipe,
        "--pull-never",
        "--isolation",
        "chroot",
        "--from",
        BASE,
        "--build-arg",
        "SERVICE=" + service,
        "--tag",
        image,
        Program.ROOT);
    JsonNode config =
        Program.parse(buildah("inspect", "--type", "image", image)).at("/OCIv1/config");
    String root =
        buildah("mount", buildah("from", "--signature-policy", policy, "--pull-never", image));

    Path bundle = Files.createDirectory(folder.resolve(service));
    tools.run("runc spec --bundle", bundle);
    ObjectNode spec = (ObjectNode) Program.JSON.readTree(bundle.resolve("config.json").toFile());
    spec.putObject("root").put("path", root).put("readonly", true);
    spec.put("hostname", "localhost");
    spec.set("process", process(config, settings));
    ArrayNode namespaces = spec.withObject("/linux").putArray("namespaces");
    Stream.of("pid", "ipc", "uts", "mount")
        .forEach(type -> namespaces.addObject().put("type", type));
    spec.withObject("/linux/resources/memory").put("limit", memoryBytes);
    mount(spec, "/tmp", "tmpfs", "tmpfs", "mode=1777");
    mounts.forEach(
        (inside, outside) -> mount(spec, inside, "bind", outside.toString(), "rbind", "ro"));
    Program.JSON.writeValue(bundle.resolve("config.json").toFile(), spec);

    started.add(service);
    return tools.start(
        "runc --root", folder.resolve("runc"), "run", "--bundle", bundle, id(service));
  }

  private static ObjectNode process(JsonNode image, Map<String, String> settings) {
    ObjectNode process = Program.JSON.createObjectNode();
    String[] user = image.path("User").asText().split(":");
    process
        .putObject("user")
        .put("uid", Integer.parseInt(user[0]))
        .put("gid", Integer.parseInt(user[1]));
    process.put("cwd", image.path("WorkingDir").asText()).put("noNewPrivileges", true);
    process.set("args", image.path("Entrypoint"));
    process.putObject("capabilities");
    Map<String, String> environment = new TreeMap<>(settings);
    image
        .path("Env")
        .valueStream()
        .map(one -> one.asText().split("=", 2))
        .forEach(pair -> environment.putIfAbsent(pair[0], pair[1]));
    environment.forEach((name, value) -> process.withArray("env").add(name + "=" + value));
    return process;
  }

  private static void mount(
      ObjectNode spec, String where, String type, String source, String... options) {
    spec.withArray("mounts")
        .addObject()
        .put("destination", where)
        .put("type", type)
        .put("source", source)
        .putPOJO("options", options);
  }

  /** runc names a control group after it, so it must differ between builds on one machine. */
  private String id(String service) {
    return "myostream-" + folder.getFileName() + "-" + service;
  }

  /** Runs a command that must succeed inside a service's container. */
  void exec(String service, List<String> command) {
    tools.run(
        "runc --root",
        Stream.concat(Stream.of(folder.resolve("runc"), "exec", id(service)), command.stream())
            .toArray());
  }

  private String buildah(Object... args) {
    return tools
        .run(
            "buildah --storage-driver vfs",
            Stream.concat(
                    Stream.of(
                        "--root", folder.resolve("images"), "--runroot", folder.resolve("state")),
                    Stream.of(args))
                .toArray())
        .strip();
  }

  @Override
  public void close() {
    started.forEach(
        service ->
            tools.succeeds(
                "runc --root", folder.resolve("runc"), "delete", "--force", id(service)));
  }
}
