package io.myostream.training.calibration;

import static java.util.Objects.requireNonNullElseGet;

import io.myostream.platform.http.Problems;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Calibrations. A client shows the prompts and asks its user; all else is decided here. */
@Path("/api/v1/calibrations")
public final class CalibrationsResource {
  /** Who is to be calibrated, on which device. Whatever the plan leaves out has its default. */
  public record Start(@Nullable String subject, @Nullable String deviceId, @Nullable Plan plan) {}

  /**
   * A client's report.
   *
   * @param shown the number of the prompt that has just been shown for its whole time, if one has
   * @param waitedSeconds how long the request took that brought that prompt
   */
  public record Next(@Nullable Integer shown, @Nullable Double waitedSeconds) {}

  /**
   * The numbers of the repetitions to replace, or the gestures to record anew. With neither, the
   * gestures that lack some are queued.
   */
  public record Redo(@Nullable List<Integer> repetitions, @Nullable List<String> gestures) {}

  /** The gesture to do without. */
  public record Drop(@Nullable String gesture) {}

  /** A calibration in a list. */
  public record Listed(
      String id,
      String subject,
      String deviceId,
      boolean deployed,
      String createdAt,
      String mode,
      boolean open) {}

  private final Calibrations calibrations;
  private final CalibrationStore store;

  CalibrationsResource(Calibrations calibrations, CalibrationStore store) {
    this.calibrations = calibrations;
    this.store = store;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(201)
  @Operation(summary = "Start a calibration.")
  public CalibrationStatus start(Start body) {
    Problems.required(body, "the body");
    return calibrations.start(
        Identifiers.require(body.subject(), "subject"),
        Identifiers.require(body.deviceId(), "deviceId"),
        requireNonNullElseGet(body.plan(), Plan::defaults));
  }

  @GET
  @Operation(
      summary =
          "List the recent calibrations, oldest first: all, or a subject's, a device's or the open"
              + " ones.")
  public List<Listed> list(
      @RestQuery @Nullable String subject,
      @RestQuery @Nullable String device,
      @RestQuery boolean open) {
    return store.list().stream()
        .filter(one -> subject == null || one.getSubject().equals(subject))
        .filter(one -> device == null || one.getDeviceId().equals(device))
        .filter(one -> !open || Draft.isOpen(one))
        .map(
            one ->
                new Listed(
                    one.getCalibrationId(),
                    one.getSubject(),
                    one.getDeviceId(),
                    one.getDeployed(),
                    Micros.text(one.getCreatedAtMicros()),
                    store.modeOf(one),
                    Draft.isOpen(one)))
        .toList();
  }

  @GET
  @Path("{id}")
  @Operation(summary = "One calibration.")
  public CalibrationStatus get(@RestPath String id) {
    return calibrations.get(id);
  }

  @POST
  @Path("{id}/next")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Label the prompt that has been shown, and get the next. 409 while the device is not"
              + " sending.")
  public CalibrationStatus next(@RestPath String id, Next body) {
    return calibrations.next(id, Problems.required(body, "the body").shown(), body.waitedSeconds());
  }

  @POST
  @Path("{id}/redo")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(
      summary =
          "Queue prompts in place of some repetitions or gestures, or for the gestures that lack"
              + " some.")
  public CalibrationStatus redo(@RestPath String id, Redo body) {
    List<Integer> numbers = Problems.required(body, "the body").repetitions();
    return calibrations.redo(
        id,
        numbers == null
            ? List.of()
            : numbers.stream()
                .map(number -> Problems.required(number, "a repetition's number"))
                .toList(),
        body.gestures() == null
            ? List.of()
            : body.gestures().stream()
                .map(name -> Identifiers.require(name, "a gesture"))
                .toList());
  }

  @POST
  @Path("{id}/drop")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Do without one gesture, and train again if the others are recorded.")
  public CalibrationStatus drop(@RestPath String id, Drop body) {
    return calibrations.drop(
        id, Identifiers.require(Problems.required(body, "the body").gesture(), "gesture"));
  }

  @POST
  @Path("{id}/stop")
  @Operation(summary = "Drop the prompts to come, and cancel the training. Good repetitions stay.")
  public CalibrationStatus stop(@RestPath String id) {
    return calibrations.stop(id);
  }

  @POST
  @Path("{id}/train")
  @ResponseStatus(202)
  @Operation(summary = "Train a model on the good repetitions. It is not deployed.")
  public CalibrationStatus train(@RestPath String id) {
    return calibrations.train(id);
  }

  @POST
  @Path("{id}/deploy")
  @Operation(
      summary = "Deploy the calibration's model to its device, unless its verdict forbids that.")
  public CalibrationStatus deploy(@RestPath String id) {
    return calibrations.deploy(id);
  }
}
