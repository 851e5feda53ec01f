package io.myostream.platform.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.schemas.Refusal;
import io.vertx.core.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;

/**
 * Turns every failure of a request into one shape, the problem details of RFC 9457. Bad input is a
 * 400, a server that did not answer is a 503, and anything else is a bug: a 500, logged in full.
 */
public final class Problems {
  private static final Logger LOG = Logger.getLogger(Problems.class);
  private static final ThrottledLog REFUSALS = new ThrottledLog(Problems.class, Logger.Level.INFO);
  private static final String OWN_CODE = "io.myostream.";

  /**
   * The body of an error.
   *
   * @param reason for a refused frame, the same code as in a dead letter
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Problem(String title, int status, String detail, @Nullable String reason) {}

  /**
   * Whether a failure is one of this project's checks of its input, with a sentence for the caller.
   * Those checks throw {@link IllegalArgumentException}. One that comes from the JDK or another
   * library means that a check is missing, so it is a bug.
   */
  public static boolean isBadInput(Throwable failure) {
    if (failure instanceof Refusal) {
      return true;
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return failure instanceof IllegalArgumentException
        && failure.getMessage() != null
        && trace.length > 0
        && trace[0].getClassName().startsWith(OWN_CODE);
  }

  /** Any failure. */
  @ServerExceptionMapper
  public Response map(Throwable failure) {
    if (failure instanceof Unavailable) {
      REFUSALS.log(Unavailable.class, "A request got a 503: " + failure.getMessage());
      return response(503, failure.getMessage(), null);
    }
    if (isBadInput(failure)) {
      return badInput(failure);
    }
    if (failure instanceof WebApplicationException http) {
      return http.getCause() instanceof JsonProcessingException json
          ? map(json)
          : response(http.getResponse().getStatus(), http.getMessage(), null);
    }
    // The last two come from the service's own classes and answers, whatever the request was.
    if (failure instanceof JsonProcessingException json
        && !(json instanceof InvalidDefinitionException)
        && !(json.getProcessor() instanceof JsonGenerator)) {
      return unreadable(json);
    }
    LOG.error("A request failed", failure);
    return response(500, "the service failed; its log has the cause", null);
  }

  /** Takes the place of Quarkus's own answer to JSON of the wrong form. */
  @ServerExceptionMapper
  public Response mismatch(MismatchedInputException failure) {
    return unreadable(failure);
  }

  private static Response badInput(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return response(400, refusal.getMessage(), refusal.reason().code());
    }
    StackTraceElement check = failure.getStackTrace()[0];
    REFUSALS.log(check, "A request got a 400 from " + check + ": " + failure.getMessage());
    return response(400, failure.getMessage(), null);
  }

  private static Response unreadable(JsonProcessingException failure) {
    Throwable cause = failure.getCause();
    return cause != null && isBadInput(cause)
        ? badInput(cause)
        : response(400, explain(failure), Refusal.Reason.UNDECODABLE.code());
  }

  /** What is wrong with some JSON, as a sentence. */
  public static String explain(JsonProcessingException failure) {
    String detail = "the body is not valid JSON";
    if (failure instanceof UnrecognizedPropertyException unknown) {
      detail =
          "unknown field '"
              + unknown.getPropertyName()
              + "'; the fields are "
              + unknown.getKnownPropertyIds();
    } else if (failure instanceof JsonMappingException mapping
        && !(failure.getCause() instanceof JsonParseException)) {
      String field =
          mapping.getPath().stream()
              .map(
                  step ->
                      step.getFieldName() == null
                          ? "[" + step.getIndex() + "]"
                          : "." + step.getFieldName())
              .collect(joining());
      detail = "body" + field + " is incomplete or of the wrong type; /q/openapi describes it";
    }
    return detail;
  }

  /** An error, for a resource to return. */
  public static Response response(int status, @Nullable String detail, @Nullable String reason) {
    return problem(status, detail, reason).build();
  }

  /** Ends a request with an error, outside any resource. */
  public static void answer(RoutingContext request, int status, String detail) {
    Response response = response(status, detail, null);
    response
        .getStringHeaders()
        .forEach((name, values) -> request.response().putHeader(name, values));
    request.response().setStatusCode(status).end(Json.encode(response.getEntity()));
  }

  private static Response.ResponseBuilder problem(
      int status, @Nullable String detail, @Nullable String reason) {
    Response.Status known = Response.Status.fromStatusCode(status);
    String title = known == null ? "Error" : known.getReasonPhrase();
    return Response.status(status)
        .header("Retry-After", status == 503 || status == 429 ? "1" : null)
        .type("application/problem+json")
        .entity(new Problem(title, status, requireNonNullElse(detail, title), reason));
  }

  /** Returns a request's body or field, or refuses the request for lacking it. */
  public static <T> T required(@Nullable T value, String what) {
    if (value == null) {
      throw new Refusal(Refusal.Reason.BAD_FIELD, what + " is missing");
    }
    return value;
  }
}
