package io.myostream.devices.lsl;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * liblsl, loaded on first use.
 *
 * <p>Left alone, it looks for peers by multicast on the whole site. Here it keeps to this machine
 * unless the network is asked for. It reads its configuration once, so the first scope holds for
 * the whole process.
 */
public final class Lsl {
  /** The variable that names the library's folder. */
  public static final String LIBRARY_VARIABLE = "MYOSTREAM_LIBLSL";

  private static final String CONFIG_VARIABLE = "LSLAPICFG";
  private static final int MAX_STREAMS = 256;
  private static final String QUIET = "[log]\nlevel = -3\n";
  private static final String LOOPBACK =
      """
      [ports]
      IPv6 = disable
      [multicast]
      ResolveScope = machine
      ListenAddress = 127.0.0.1
      MachineAddresses = {127.0.0.1}
      [lab]
      KnownPeers = {127.0.0.1}
      """;

  /** Where streams are looked for, and from where an outlet can be found. */
  public enum Scope {
    /** This machine alone, whatever configuration file there is. */
    MACHINE,
    /** As the user's own lsl_api.cfg says, or else liblsl's default, the local network. */
    NETWORK
  }

  private static @Nullable Lsl loaded;

  final LslLibrary api;
  private final Scope scope;

  private Lsl(LslLibrary api, Scope scope) {
    this.api = api;
    this.scope = scope;
  }

  /**
   * The library.
   *
   * @throws IllegalArgumentException with a sentence on how to install it, if it is missing
   */
  public static synchronized Lsl load(Scope scope) {
    if (loaded == null) {
      configure(scope);
      loaded = new Lsl(find(System.getenv()), scope);
    }
    if (loaded.scope != scope) {
      throw new IllegalStateException("liblsl is already set up for " + loaded.scope);
    }
    return loaded;
  }

  static LslLibrary find(Map<String, String> environment) {
    String file = fileOf(environment);
    FunctionMapper names =
        (library, method) ->
            "lsl_" + method.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    try {
      return Native.load(
          file,
          LslLibrary.class,
          Map.of(Library.OPTION_FUNCTION_MAPPER, names, Library.OPTION_STRING_ENCODING, "UTF-8"));
    } catch (UnsatisfiedLinkError e) {
      if (Files.isRegularFile(Path.of(file))) {
        throw new IllegalArgumentException(
            file
                + " does not load; check that it is for this processor, and put its folder on the"
                + " path of libraries, such as LD_LIBRARY_PATH",
            e);
      }
      throw new IllegalArgumentException(
          "Lab Streaming Layer needs liblsl, which was not found; install it with 'conda install -c"
              + " conda-forge liblsl' or from github.com/sccn/liblsl/releases, and set "
              + LIBRARY_VARIABLE
              + " to the folder that holds "
              + System.mapLibraryName("lsl"),
          e);
    }
  }

  /** The library that the user named, or else conda's, or else a name for the system to look up. */
  private static String fileOf(Map<String, String> environment) {
    String name = System.mapLibraryName("lsl");
    String named = environment.getOrDefault(LIBRARY_VARIABLE, "");
    if (!named.isEmpty()) {
      Path path = Path.of(named).toAbsolutePath();
      return (Files.isRegularFile(path) ? path : path.resolve(name)).toString();
    }
    return Optional.ofNullable(environment.get("CONDA_PREFIX"))
        .map(prefix -> Path.of(prefix, Platform.isWindows() ? "Library/bin" : "lib", name))
        .filter(Files::isRegularFile)
        .map(Path::toString)
        .orElse("lsl");
  }

  private static boolean userHasConfiguration() {
    return System.getenv(CONFIG_VARIABLE) != null
        || Stream.of(
                Path.of("lsl_api.cfg"),
                Path.of(System.getProperty("user.home"), "lsl_api", "lsl_api.cfg"),
                Path.of("/etc/lsl_api/lsl_api.cfg"))
            .anyMatch(Files::isReadable);
  }

  /** liblsl takes its configuration only from a file that the process's environment names. */
  private static void configure(Scope scope) {
    if (scope == Scope.NETWORK && userHasConfiguration()) {
      return;
    }
    try {
      Path file = Files.createTempFile("myostream-lsl", ".cfg");
      file.toFile().deleteOnExit();
      Files.writeString(file, (scope == Scope.MACHINE ? LOOPBACK : "") + QUIET);
      int failed =
          Platform.isWindows()
              ? NativeLibrary.getInstance("ucrtbase")
                  .getFunction("_putenv_s")
                  .invokeInt(new Object[] {CONFIG_VARIABLE, file.toString()})
              : NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                  .getFunction("setenv")
                  .invokeInt(new Object[] {CONFIG_VARIABLE, file.toString(), 1});
      if (failed != 0) {
        throw new IOException("liblsl could not be given its configuration");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Scope scope() {
    return scope;
  }

  /** The clock of time stamps, in seconds. */
  public double clock() {
    return api.localClock();
  }

  /** The streams that answer within this time, without their channels' descriptions. */
  public List<LslStream> streams(double waitSeconds) {
    Pointer[] found = new Pointer[MAX_STREAMS];
    int count = api.resolveAll(found, found.length, waitSeconds);
    List<LslStream> streams = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      streams.add(LslStream.of(api, found[i]));
      api.destroyStreaminfo(found[i]);
    }
    return streams;
  }
}
