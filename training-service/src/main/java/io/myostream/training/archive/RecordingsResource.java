package io.myostream.training.archive;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.RecordingInfo;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveTargets;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Uploads and downloads recordings. An upload is three steps, so that no request is large. */
@Path("/api/v1/recordings")
public final class RecordingsResource {
  /**
   * A recording about to be uploaded, with the SHA-256 of all its chunks, joined.
   *
   * @param targetsSha256 the same of its targets' chunks, if it has targets
   */
  public record Announcement(
      @Nullable RecordingInfo recording, @Nullable String sha256, @Nullable String targetsSha256) {}

  /**
   * A recording in the archive.
   *
   * @param complete false while the chunks of its samples are still to come
   * @param chunkSamples the samples in each chunk but the last
   * @param targets the same of its targets; null if it has none
   */
  public record Archived(
      String id,
      boolean complete,
      int chunkSamples,
      String sha256,
      RecordingInfo recording,
      @Nullable TargetChunks targets) {
    static Archived of(ArchiveEntry entry) {
      ArchiveTargets targets = entry.getTargets();
      return new Archived(
          entry.getRecordingId(),
          entry.getComplete(),
          Track.chunkSamples(entry.getChannels()),
          entry.getSha256(),
          Entries.info(entry),
          targets == null
              ? null
              : new TargetChunks(
                  targets.getComplete(),
                  Track.chunkSamples(targets.getNames().size()),
                  targets.getSha256()));
    }
  }

  /** How the values of a recording's targets are stored. */
  public record TargetChunks(boolean complete, int chunkSamples, String sha256) {}

  private final Archive archive;

  RecordingsResource(Archive archive) {
    this.archive = archive;
  }

  @GET
  @Operation(summary = "List the recordings of one subject, or of all.")
  public List<Archived> list(@RestQuery @Nullable String subject) {
    return archive.list(subject).stream()
        .map(Archived::of)
        .sorted(Comparator.comparing(Archived::recording, RecordingInfo.ORDER))
        .toList();
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Announce a recording. If the answer says complete, its samples were there already.")
  public Archived announce(Announcement body) {
    Problems.required(body, "the body");
    return Archived.of(
        archive.begin(
            Problems.required(body.recording(), "recording"),
            Problems.required(body.sha256(), "sha256"),
            body.targetsSha256()));
  }

  @POST
  @Path("files")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(
      summary = "Upload one labelled file of up to 32 MiB, as its recording software wrote it.")
  public Imported file(@BeanParam RecordingUpload upload, byte[] file) throws IOException {
    RecordingUpload.Read read = upload.read(Problems.required(file, "the file"));
    return new Imported(
        Archived.of(archive.entry(archive.store(read.recording(), null, 0))), read.warnings());
  }

  /** An uploaded file, and what its reader noticed. */
  public record Imported(Archived archived, List<String> warnings) {}

  @PUT
  @Path("{id}/chunks/{index}")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(
      summary =
          "Upload one chunk: little-endian float32, all channels of one sample, then the next.")
  public void upload(@RestPath String id, @RestPath int index, byte[] samples) {
    archive.write(id, Track.Part.SAMPLES, index, Problems.required(samples, "the chunk"));
  }

  @PUT
  @Path("{id}/targets/{index}")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Upload one chunk of its targets, in the same form. NaN is a missing value.")
  public void uploadTargets(@RestPath String id, @RestPath int index, byte[] values) {
    archive.write(id, Track.Part.TARGETS, index, Problems.required(values, "the chunk"));
  }

  @POST
  @Path("{id}/complete")
  @Operation(summary = "Check the uploaded chunks, and make the recording available for training.")
  public Archived complete(@RestPath String id) {
    return Archived.of(archive.complete(id));
  }

  @GET
  @Path("{id}/samples")
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download a recording's samples, in the form in which they were uploaded.")
  public StreamingOutput samples(@RestPath String id) {
    return download(Track.of(archive.entry(id), Track.Part.SAMPLES));
  }

  @GET
  @Path("{id}/targets")
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download the values of a recording's targets.")
  public StreamingOutput targets(@RestPath String id) {
    return download(Track.of(archive.entry(id), Track.Part.TARGETS));
  }

  private StreamingOutput download(Track track) {
    return out ->
        archive.read(
            track,
            samples -> {
              try {
                out.write(
                    samples.array(),
                    samples.arrayOffset() + samples.position(),
                    samples.remaining());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }
}
