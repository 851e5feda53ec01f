package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Refusal;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameParserTest {
  @AutoClose private final IngestFixture ingest = new IngestFixture();

  private EmgFrame parse(String fields) {
    return ingest.parser.parse(
        ("{'deviceId': 'arm', 'sessionId': 's', 'firstSample': 0, 'sampleRateHz': 200, "
                + fields
                + "}")
            .replace('\'', '"')
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'samples': [[1, -2]]                                  | 2 | 0000803f000000c0
          'samples': [[1, -2], [258, 0]], 'encoding': 'INT16'   | 2 | 0100feff02010000
          'samples': [[127], [-128]], 'encoding': 'INT8'        | 1 | 7f80
          """)
  void jsonRowsBecomeLittleEndianSamples(String fields, int channels, String hex) {
    assertThat(parse(fields))
        .returns(channels, EmgFrame::getChannels)
        .returns(ByteBuffer.wrap(HexFormat.of().parseHex(hex)), EmgFrame::getSamples);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'unit': 'uV'                           | bad-field   | samples is missing
          'samples': [[1, 2], [3]]               | bad-length  | row 1
          'samples': [null]                      | bad-length  | row 0
          'samples': [[1]], 'channels': -1       | bad-length  | row 0
          'samples': [[128]], 'encoding': 'INT8' | bad-value   | does not fit INT8
          'samples': [[0.5]], 'encoding': 'INT8' | bad-value   | does not fit INT8
          'samples': 'many'                      | undecodable | body.samples
          'smaples': []                          | undecodable | unknown field 'smaples'
          'samples': [[                          | undecodable | not valid JSON
          """)
  void badJsonIsRefusedWithItsFault(String fields, String reason, String detail) {
    assertThat(catchThrowableOfType(Refusal.class, () -> parse(fields)))
        .hasMessageContaining(detail)
        .returns(reason, refusal -> refusal.reason().code());
  }
}
