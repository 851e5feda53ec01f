package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** Calls one service's HTTP API, with a token unless that is null. */
record Http(String url, String token) {
  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, HttpHeaders headers, String body) {
    JsonNode json() {
      return Program.unchecked(() -> Program.JSON.readTree(body));
    }

    String type() {
      return headers.firstValue("Content-Type").orElse("");
    }
  }

  Http(String url) {
    this(url, null);
  }

  Http as(String other) {
    return new Http(url, other);
  }

  Answer get(String path) {
    return send(HttpRequest.newBuilder(URI.create(url + path)));
  }

  /** Sends bytes as they are, and anything else as JSON. */
  Answer send(String method, String path, Object body) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/api/v1/" + path));
    return send(
        body instanceof byte[] bytes
            ? request
                .header("Content-Type", "application/octet-stream")
                .method(method, HttpRequest.BodyPublishers.ofByteArray(bytes))
            : request
                .header("Content-Type", "application/json")
                .method(
                    method,
                    HttpRequest.BodyPublishers.ofString(
                        (body instanceof Map ? Program.JSON.valueToTree(body) : body).toString())));
  }

  /** The same, for a request that must succeed. */
  JsonNode ok(String method, String path, Object body) {
    Answer answer = send(method, path, body);
    assertThat(answer.status()).as(answer::body).isBetween(200, 299);
    return answer.json();
  }

  /** Runs a job, and returns the id of its model. */
  String train(String request) {
    String id = ok("POST", "jobs", request).path("id").asText();
    JsonNode job =
        await()
            .until(
                () -> get("/api/v1/jobs/" + id).json(),
                one -> one.path("state").asText().matches("SUCCEEDED|FAILED"));
    assertThat(job.path("modelId").asText()).as(job::toString).isNotEmpty();
    return job.path("modelId").asText();
  }

  /** Changes some of a deployment's control settings. A null value restores the default. */
  JsonNode control(String device, Map<String, String> settings) {
    return ok(
        "PUT", "deployments/" + URLEncoder.encode(device, UTF_8), Map.of("control", settings));
  }

  boolean isReady() {
    try {
      return get("/q/health/ready").status() == 200;
    } catch (IllegalStateException e) {
      return false;
    }
  }

  Answer send(HttpRequest.Builder request) {
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    HttpResponse<String> response =
        Program.unchecked(
            () ->
                CLIENT.send(
                    request.timeout(Duration.ofMinutes(1)).build(),
                    HttpResponse.BodyHandlers.ofString()));
    return new Answer(response.statusCode(), response.headers(), response.body());
  }
}
