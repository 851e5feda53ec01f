package io.myostream.training.label;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Takes labels on live signal, and says what became of them. */
@Path("/api/v1/labels")
public final class LabelsResource {
  /**
   * The fields of the Label record. Without an id, one follows from the samples.
   *
   * @param kind held unless given; background needs no gesture
   */
  public record Request(
      @Nullable String labelId,
      @Nullable String subject,
      @Nullable String deviceId,
      @Nullable String sessionId,
      @Nullable Long startSample,
      @Nullable Long endSample,
      @Nullable String gesture,
      @Nullable RecordingKind kind) {
    String labelGesture() {
      return kind == RecordingKind.BACKGROUND
          ? Span.BACKGROUND
          : Meaning.of(
                  requireNonNullElse(kind, RecordingKind.HELD),
                  Identifiers.require(gesture, "gesture"))
              .text();
    }
  }

  /** How far the copying of a label's samples has come. */
  public enum LabelState {
    PENDING,
    ARCHIVED,
    FAILED
  }

  /** A label. {@code problem} says why it failed, or what makes an archived repetition poor. */
  public record Labelled(
      String labelId,
      String subject,
      String deviceId,
      String sessionId,
      long startSample,
      long endSample,
      String gesture,
      LabelState state,
      String problem,
      String recordingId) {}

  private final Labels labels;

  LabelsResource(Labels labels) {
    this.labels = labels;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(202)
  @Operation(summary = "Label one repetition in a device's session. Its samples are then archived.")
  public Labelled add(Request body) {
    String deviceId =
        Identifiers.require(Problems.required(body, "the body").deviceId(), "deviceId");
    String sessionId = Identifiers.require(body.sessionId(), "sessionId");
    long start = Problems.required(body.startSample(), "startSample");
    long end = Problems.required(body.endSample(), "endSample");
    Label label =
        Labels.check(
            new Label(
                requireNonNullElse(body.labelId(), Labels.idFor(deviceId, sessionId, start, end)),
                Identifiers.require(body.subject(), "subject"),
                deviceId,
                sessionId,
                start,
                end,
                body.labelGesture()));
    labels.put(label);
    return show(label.getLabelId(), label);
  }

  @GET
  @Operation(summary = "List the labels of one subject, or of all.")
  public List<Labelled> list(@RestQuery @Nullable String subject) {
    return labels.catchUp().all().entrySet().stream()
        .filter(one -> subject == null || one.getValue().getSubject().equals(subject))
        .map(one -> show(one.getKey(), one.getValue()))
        .sorted(
            Comparator.comparing(Labelled::deviceId)
                .thenComparing(Labelled::sessionId)
                .thenComparingLong(Labelled::startSample))
        .toList();
  }

  @GET
  @Path("{id}")
  @Operation(summary = "One label.")
  public Labelled get(@RestPath String id) {
    Label label = labels.catchUp().all().get(id);
    if (label == null) {
      throw new NotFoundException("there is no label '" + id + "'");
    }
    return show(id, label);
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Withdraw a label. Its samples leave the archive.")
  public void remove(@RestPath String id) {
    labels.remove(get(id).labelId());
  }

  private Labelled show(String id, Label label) {
    Optional<LabelResult> result = labels.resultOf(id, label);
    return new Labelled(
        id,
        label.getSubject(),
        label.getDeviceId(),
        label.getSessionId(),
        label.getStartSample(),
        label.getEndSample(),
        label.getGesture(),
        result
            .map(done -> done.getRecordingId().isEmpty() ? LabelState.FAILED : LabelState.ARCHIVED)
            .orElse(LabelState.PENDING),
        result.map(LabelResult::getProblem).orElse(""),
        result.map(LabelResult::getRecordingId).orElse(""));
  }
}
