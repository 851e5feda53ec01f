package io.myostream.training.registry;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.upload.TrialRuns;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Lists models and hands out their files. */
@Path("/api/v1/models")
public final class ModelsResource {
  /** A published model. */
  public record Published(
      String id,
      String subject,
      long sizeBytes,
      String sha256,
      String createdAt,
      String baseModelId,
      List<String> pretrainedOn,
      ModelCard card) {
    static Published of(ModelEntry entry) {
      return new Published(
          entry.getModelId(),
          entry.getSubject(),
          entry.getSizeBytes(),
          entry.getSha256(),
          Micros.text(entry.getCreatedAtMicros()),
          entry.getBaseModelId(),
          entry.getPooledSubjects(),
          ModelCard.fromJson(entry.getCard()));
    }
  }

  private final ModelFiles files;
  private final Deployments deployments;
  private final TrialRuns trialRuns;

  ModelsResource(ModelFiles files, Deployments deployments, TrialRuns trialRuns) {
    this.trialRuns = trialRuns;
    this.deployments = deployments;
    this.files = files;
  }

  @GET
  @Operation(summary = "List the models of one subject, or of all, oldest first.")
  public List<Published> list(@RestQuery @Nullable String subject) {
    return files.list().stream()
        .filter(entry -> subject == null || entry.getSubject().equals(subject))
        .map(Published::of)
        .toList();
  }

  @GET
  @Path("{id}")
  @Operation(summary = "One model, with its card.")
  public Published get(@RestPath String id) {
    return Published.of(entry(id));
  }

  @GET
  @Path("{id}/file")
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download a model's ONNX file.")
  public byte[] file(@RestPath String id) {
    ModelEntry entry = entry(id);
    try {
      return files.read(entry);
    } catch (IllegalArgumentException damaged) {
      // Nothing is wrong with the request.
      throw new IllegalStateException(damaged);
    }
  }

  @POST
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @ResponseStatus(201)
  @Operation(
      summary = "Upload an ONNX file with its recipe. It is stored only if a trial run works.")
  public Published upload(@BeanParam ModelUpload upload, byte[] onnx) {
    String subject = Identifiers.require(upload.subject, "subject");
    ForeignModel.Checked checked =
        trialRuns.check(Problems.required(onnx, "the file"), upload.card());
    return Published.of(
        files.publish(
            ForeignModel.NAME,
            new ModelFiles.Origin(subject, List.of(), "", List.of()),
            checked.card().toJson(),
            checked.onnx()));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Erase a model that serves no device.")
  public void erase(@RestPath String id) {
    ModelEntry entry = entry(id);
    List<String> devices = deployments.servedBy(id);
    if (!devices.isEmpty()) {
      throw new IllegalArgumentException(
          id + " serves " + String.join(", ", devices) + "; deploy another model there first");
    }
    deployments.removeModels(Set.of(id));
    files.erase(entry);
  }

  private ModelEntry entry(String id) {
    return files
        .find(id)
        .orElseThrow(() -> new NotFoundException("there is no model '" + id + "'"));
  }
}
