package io.myostream.training.wearer;

import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.recordings.NaturalOrder;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.archive.Archive;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

/** Shows how each wearer has done over time, takes their target tests, and exports their data. */
@Path("/api/v1/wearers")
public final class WearersResource {
  /** A person who has a device, a model, a recording or a history. */
  public record Listed(String subject, List<String> devices) {}

  private final Wearers wearers;
  private final WearerHistories histories;
  private final WearerExport export;
  private final Archive archive;
  private final ModelFiles files;

  WearersResource(
      Wearers wearers,
      WearerHistories histories,
      WearerExport export,
      Archive archive,
      ModelFiles files) {
    this.wearers = wearers;
    this.histories = histories;
    this.export = export;
    this.archive = archive;
    this.files = files;
  }

  @GET
  @Operation(summary = "List the people who have a device, a model, a recording or a history.")
  public List<Listed> list() {
    Map<String, List<String>> devices = wearers.catchUp().devices();
    return Stream.of(
            devices.keySet().stream(),
            histories.subjects().stream(),
            archive.list(null).stream().map(ArchiveEntry::getSubject),
            files.list().stream().map(ModelEntry::getSubject))
        .flatMap(names -> names)
        .distinct()
        .sorted(NaturalOrder.INSTANCE)
        .map(subject -> new Listed(subject, devices.getOrDefault(subject, List.of())))
        .toList();
  }

  @GET
  @Path("{subject}")
  @Operation(summary = "One wearer's devices, calibration scores, target tests and days of use.")
  public Wearer get(@RestPath String subject) {
    List<String> devices = require(subject).devices();
    return Wearer.of(
        histories.of(subject), devices, wearers.scores().getOrDefault(subject, List.of()));
  }

  @POST
  @Path("{subject}/target-tests")
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(201)
  @Operation(summary = "Add a finished target test to a wearer's history.")
  public Wearer add(@RestPath String subject, Wearer.TargetTest body) {
    histories.add(
        require(subject).subject(), Problems.required(body, "the body").toRecord(Micros.now()));
    return get(subject);
  }

  @GET
  @Path("{subject}/export")
  @Produces("application/zip")
  @Operation(summary = "Download a wearer's history, models and recordings as a zip.")
  public StreamingOutput export(@RestPath String subject) {
    Wearer wearer = get(subject);
    return out -> export.write(wearer, out);
  }

  private Listed require(String subject) {
    return list().stream()
        .filter(one -> one.subject().equals(subject))
        .findFirst()
        .orElseThrow(() -> new NotFoundException("nothing is stored of '" + subject + "'"));
  }
}
