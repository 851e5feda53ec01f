package io.myostream.training.archive;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.FileNames;
import io.myostream.recordings.dataset.Proposal;
import io.myostream.recordings.dataset.RecordingFile;
import io.myostream.schemas.Identifiers;
import io.myostream.signal.problem.Remedy;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;

/** Uploads a file or a zip of recordings, or only says how it reads. */
@Path("/api/v1/recordings/datasets")
public final class DatasetsResource {
  /** A recording is held in memory while it is stored, and a zip can hide its size. */
  private static final long MAX_VALUES = 1 << 25;

  /** One recording, as it was read. */
  public record Found(
      String subject,
      String name,
      int channels,
      double sampleRateHz,
      double seconds,
      int repetitions,
      List<String> gestures,
      List<String> targets) {
    static Found of(RecordingInfo info) {
      return new Found(
          info.subject(),
          info.name(),
          info.channels(),
          info.sampleRateHz(),
          info.seconds(),
          info.spans().size(),
          info.spans().stream().map(Span::gesture).distinct().toList(),
          info.targets().names());
    }
  }

  /**
   * What an upload holds.
   *
   * @param manifest the one that was guessed from the files' names; null if there was no need
   */
  public record Contents(
      List<Found> recordings, List<String> warnings, @Nullable String manifest) {}

  private final Archive archive;

  DatasetsResource(Archive archive) {
    this.archive = archive;
  }

  @POST
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(
      summary =
          "Upload one file or a zip of recordings, of up to 32 MiB. With dryRun, only say how it"
              + " reads.",
      description =
          "A zip needs no manifest if its files' names tell who made which gesture. Uploading again"
              + " adds nothing twice.")
  public Contents upload(@BeanParam RecordingUpload upload, @RestQuery boolean dryRun, byte[] file)
      throws IOException {
    Problems.required(file, "the file");
    String name = Identifiers.require(upload.name, "name");
    if (!name.toLowerCase(Locale.ROOT).endsWith(".zip")) {
      if (upload.subject == null) {
        throw new IllegalArgumentException(
            "a single file does not say whose it is; name its wearer");
      }
      RecordingUpload.Read read = upload.read(file);
      if (!dryRun) {
        archive.store(read.recording(), null, 0);
      }
      return new Contents(List.of(Found.of(read.recording().info())), read.warnings(), null);
    }
    if (upload.gesture != null) {
      throw new IllegalArgumentException(
          "one gesture can be named only for a single file; a zip's files are labelled by their"
              + " names or columns");
    }
    try (TemporaryFolder folder = new TemporaryFolder()) {
      // Its stem names the wearer if nothing in it does.
      String stem = FileNames.of(name.substring(0, name.length() - ".zip".length()));
      try (FileDataset dataset =
          FileDataset.openOrPropose(
              Files.write(folder.path().resolve(stem + ".zip"), file), upload.options())) {
        return take(dataset, upload.subject, dryRun);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            String.valueOf(e.getMessage()).replace(folder.path() + File.separator, ""), e);
      }
    }
  }

  /**
   * A refusal's reason is the name of its remedy, so that a client can word that in its own terms.
   */
  @ServerExceptionMapper
  public Response refuse(IllegalArgumentException failure) {
    return Remedy.of(failure)
        .map(remedy -> Problems.response(400, failure.getMessage(), remedy.name()))
        .orElseGet(() -> new Problems().map(failure));
  }

  /** Reads every file before it stores any, so that a bad one leaves nothing behind. */
  private Contents take(FileDataset dataset, @Nullable String wearer, boolean dryRun) {
    if (wearer != null && dataset.subjects().size() > 1) {
      throw new IllegalArgumentException(
          "it holds "
              + dataset.subjects().size()
              + " people, who keep their own names; leave the wearer empty, or upload one person's"
              + " folder");
    }
    UnaryOperator<RecordingInfo> named =
        info -> wearer == null ? info : info.withSubject(Identifiers.require(wearer, "subject"));
    List<RecordingFile> files =
        dataset.subjects().stream().flatMap(subject -> dataset.sources(subject).stream()).toList();
    List<Found> found = new ArrayList<>();
    for (RecordingFile file : files) {
      RecordingInfo info = named.apply(file.stream(block -> {}));
      if (info.samples() * info.channels() > MAX_VALUES) {
        throw new IllegalArgumentException(
            info.name()
                + " has over "
                + MAX_VALUES
                + " values, which is too long for an upload; split it into several files");
      }
      found.add(Found.of(info));
    }
    if (!dryRun) {
      for (RecordingFile file : files) {
        Recording read = file.load();
        archive.store(
            new Recording(named.apply(read.info()), read.signal(), read.targets().orElse(null)),
            null,
            0);
      }
    }
    return new Contents(
        found, dataset.warnings(), dataset.proposal().map(Proposal::yaml).orElse(null));
  }
}
