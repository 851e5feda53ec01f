package io.myostream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myostream.cli.archive.DeployCommand;
import io.myostream.cli.archive.ImportCommand;
import io.myostream.cli.archive.JobsCommand;
import io.myostream.cli.archive.ModelsCommand;
import io.myostream.cli.archive.PolicyCommand;
import io.myostream.cli.archive.RollbackCommand;
import io.myostream.cli.archive.SubjectsCommand;
import io.myostream.cli.archive.TrainCommand;
import io.myostream.cli.device.PauseCommand;
import io.myostream.cli.device.ProfileCommand;
import io.myostream.cli.device.ResetFitCommand;
import io.myostream.cli.device.ResumeCommand;
import io.myostream.cli.live.CalibrateCommand;
import io.myostream.cli.live.DevicesCommand;
import io.myostream.cli.live.ReplayCommand;
import io.myostream.cli.live.SimulateCommand;
import io.myostream.cli.live.TailCommand;
import io.myostream.cli.offline.ArchitecturesCommand;
import io.myostream.cli.offline.EvaluateCommand;
import io.myostream.cli.offline.FeaturesCommand;
import io.myostream.cli.offline.InspectCommand;
import io.myostream.cli.offline.PredictCommand;
import io.myostream.cli.offline.PretrainCommand;
import io.myostream.cli.robot.DriveCommand;
import io.myostream.cli.source.ConnectCommand;
import io.myostream.cli.source.EmulateCommand;
import io.myostream.cli.system.BenchCommand;
import io.myostream.cli.system.CompletionCommand;
import io.myostream.cli.system.DemoCommand;
import io.myostream.cli.system.TokensCommand;
import io.myostream.cli.system.UpCommand;
import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Text;
import io.myostream.cli.tuning.ReproduceCommand;
import io.myostream.cli.tuning.SearchCommand;
import io.myostream.cli.tuning.SelectFeaturesCommand;
import io.myostream.cli.tuning.SweepCommand;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, and the one place that turns a failure into a sentence and an exit code. */
@Command(
    name = "myostream",
    description = "Turns surface EMG into gestures. Start with: myostream demo",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Myostream.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      UpCommand.class,
      InspectCommand.class,
      FeaturesCommand.class,
      EvaluateCommand.class,
      PredictCommand.class,
      PretrainCommand.class,
      SearchCommand.class,
      SweepCommand.class,
      SelectFeaturesCommand.class,
      ReproduceCommand.class,
      ArchitecturesCommand.class,
      ImportCommand.class,
      SubjectsCommand.class,
      TrainCommand.class,
      JobsCommand.class,
      ModelsCommand.class,
      DeployCommand.class,
      RollbackCommand.class,
      PolicyCommand.class,
      CalibrateCommand.class,
      ConnectCommand.class,
      EmulateCommand.class,
      ReplayCommand.class,
      SimulateCommand.class,
      DevicesCommand.class,
      ProfileCommand.class,
      PauseCommand.class,
      ResumeCommand.class,
      ResetFitCommand.class,
      TailCommand.class,
      DriveCommand.class,
      TokensCommand.class,
      BenchCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class
    })
public final class Myostream {
  private static final int FAILED = 1;
  private static final int MISUSED = 2;

  private Myostream() {}

  /** Runs a command and exits with its code. */
  public static void main(String... args) {
    VectorApi.load();
    // Not System.out, which would hide a closed pipe from checkError.
    PrintWriter out =
        new PrintWriter(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Myostream())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((failure, words) -> misused(failure, words, err))
            .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, err));
    try {
      return line.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError e) {
      return failed(e, err);
    } finally {
      out.flush();
    }
  }

  private static int misused(
      CommandLine.ParameterException failure, String[] args, PrintWriter err) {
    err.println("myostream: " + Text.plain(Misuse.explain(failure, args)));
    return MISUSED;
  }

  private static int failed(Throwable failure, PrintWriter err) {
    if (failure instanceof CancellationException) {
      // Only a signal cancels a command, and it sets the exit code itself.
      return FAILED;
    }
    err.println("myostream: " + Text.plain(explain(failure) + Advice.on(failure)));
    if (System.getenv("MYOSTREAM_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return FAILED;
  }

  private static String explain(Throwable failure) {
    if (failure instanceof UncheckedIOException unchecked) {
      return explain(requireNonNull(unchecked.getCause()));
    }
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist, or its folder does not";
    }
    if (failure instanceof AccessDeniedException denied) {
      return "there is no permission to use " + denied.getFile();
    }
    if (failure instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is in the way; choose another path";
    }
    if (failure instanceof OutOfMemoryError) {
      return "Java ran out of memory; choose fewer --subjects, or allow more with JAVA_OPTS=-Xmx8g";
    }
    if ((failure instanceof IllegalArgumentException || failure instanceof IOException)
        && failure.getMessage() != null) {
      return failure.getMessage();
    }
    return "unexpected " + failure + "; set MYOSTREAM_DEBUG=1 to see where";
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Myostream " + Myostream.class.getPackage().getImplementationVersion()};
    }
  }
}
