package io.myostream.platform.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.log.CapturedLog;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.core.Response;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.logging.LogRecord;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ProblemsTest {
  record Order(int count) {
    Order {
      if (count < 0) {
        throw new IllegalArgumentException("count must not be negative");
      }
    }
  }

  private final CapturedLog log = new CapturedLog(Problems.class);

  @AfterEach
  void stopCapturing() {
    log.close();
  }

  private static Problems.Problem answerTo(ThrowingCallable work) {
    return (Problems.Problem) new Problems().map(catchThrowable(work)).getEntity();
  }

  @Test
  void aCheckOfOursIsA400WithItsSentenceAndALogLineWithItsPlace() {
    assertThat(answerTo(() -> TokenFile.EMPTY.without("x")))
        .isEqualTo(new Problems.Problem("Bad Request", 400, "there is no token named 'x'", null));
    assertThat(log.lines()).singleElement().asString().contains("TokenFile.without");
  }

  @Test
  void aRefusalKeepsItsCode() {
    assertThat(answerTo(() -> Identifiers.require("", "deviceId")).reason()).isEqualTo("bad-field");
  }

  @Test
  void aBugIsALogged500ThatSaysNothingOfItsCause() {
    List<ThrowingCallable> bugs =
        List.of(
            () -> ByteBuffer.allocate(-1),
            () -> Integer.parseInt("secret"),
            () -> Role.valueOf("secret"),
            () -> new ObjectMapper().writeValueAsString(new Object()),
            () -> {
              throw new IllegalArgumentException();
            },
            () -> {
              throw new StackOverflowError();
            });

    assertThat(bugs.stream().map(ProblemsTest::answerTo))
        .containsOnly(
            new Problems.Problem(
                "Internal Server Error", 500, "the service failed; its log has the cause", null));
    assertThat(log.records()).hasSameSizeAs(bugs).map(LogRecord::getThrown).doesNotContainNull();
  }

  @Test
  void jsonThatDoesNotFitIsA400ThatNamesTheFault() {
    ObjectMapper json = new ObjectMapper();

    assertThat(
            List.of("{", "{\"cuont\": 1}", "{\"count\": []}", "{\"count\": -1}").stream()
                .map(body -> answerTo(() -> json.readValue(body, Order.class)))
                .map(problem -> problem.status() + " " + problem.detail()))
        .containsExactly(
            "400 the body is not valid JSON",
            "400 unknown field 'cuont'; the fields are [count]",
            "400 body.count is incomplete or of the wrong type; /q/openapi describes it",
            "400 count must not be negative");
  }

  @Test
  void anOutageIsA503ThatSaysWhenToTryAgain() {
    Response answer = new Problems().map(new Unavailable("store a record", null));

    assertThat(answer.getStatus()).isEqualTo(503);
    assertThat(answer.getHeaderString("Retry-After")).isEqualTo("1");
    assertThat(answer.getMediaType()).hasToString("application/problem+json");
  }

  @Test
  void aResourceKeepsTheStatusThatItChose() {
    assertThat(new Problems().map(new NotFoundException("no such job")).getEntity())
        .isEqualTo(new Problems.Problem("Not Found", 404, "no such job", null));
  }
}
