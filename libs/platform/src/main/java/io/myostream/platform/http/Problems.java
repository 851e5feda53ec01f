package io.myostream.platform.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Refusal;
import io.vertx.core.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;

/** Turns every failure of a request into one shape, the problem details of RFC 9457. */
public final class Problems {
  private static final Logger LOG = Logger.getLogger(Problems.class);

  /**
   * The body of an error.
   *
   * @param reason for a refused frame, the same code as in a dead letter
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Problem(String title, int status, String detail, @Nullable String reason) {}

  /** Any failure. */
  @ServerExceptionMapper
  public Response map(Exception failure) {
    if (failure instanceof Unavailable) {
      return problem(503, failure.getMessage(), null).build();
    }
    if (failure instanceof IllegalArgumentException) {
      return problem(
              400,
              failure.getMessage(),
              failure instanceof Refusal refusal ? refusal.reason().code() : null)
          .build();
    }
    if (failure instanceof JsonProcessingException json) {
      return unreadable(json);
    }
    if (failure instanceof WebApplicationException http) {
      return http.getCause() instanceof JsonProcessingException json
          ? unreadable(json)
          : problem(http.getResponse().getStatus(), http.getMessage(), null).build();
    }
    LOG.error("A request failed", failure);
    return problem(500, "the service failed; its log has the cause", null).build();
  }

  /** Takes the place of Quarkus's own answer to JSON of the wrong form. */
  @ServerExceptionMapper
  public Response mismatch(MismatchedInputException failure) {
    return unreadable(failure);
  }

  private static Response unreadable(JsonProcessingException failure) {
    if (failure.getCause() instanceof IllegalArgumentException refusal) {
      return problem(
              400,
              refusal.getMessage(),
              refusal instanceof Refusal known ? known.reason().code() : null)
          .build();
    }
    return problem(400, explain(failure), Refusal.Reason.UNDECODABLE.code()).build();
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
