package io.myostream.devices.source;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.devices.link.BgapiLink;
import io.myostream.devices.link.Link;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A conversation written out from BGAPI's reference and {@code myohw.h}, without the emulator. */
@Timeout(60)
class MyoStreamTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String SERVICE = "11064248124a7f2c4847b9de04a9010006d5";

  private final List<String> commands = new ArrayList<>();
  private final Deque<String> unread = new ArrayDeque<>();
  private final Collected got = new Collected();

  private final Link dongle =
      new Link() {
        @Override
        public int read(byte[] into) {
          byte[] bytes = HEX.parseHex(requireNonNullElse(unread.poll(), ""));
          System.arraycopy(bytes, 0, into, 0, bytes.length);
          return bytes.length;
        }

        @Override
        public void write(byte[] bytes) {
          String command = HEX.formatHex(bytes);
          commands.add(command);
          unread.add(
              switch (command.substring(4, 8)) {
                case "0602" -> "000206020000" + advert("aaaaaaaaaaaa") + advert("af88e5842fc8");
                case "0603" -> "00030603000001" + "801003000105af88e5842fc800060040000000ff";
                case "0405" -> "00030405010000" + "800504010100001900";
                case "0300" -> "00030300008601";
                default -> "000206040000";
              });
        }

        @Override
        public void close() {}
      };

  private final MyoStream stream = new MyoStream(new BgapiLink(dongle), "COM4");

  private static String advert(String address) {
    return "801d0600c800" + address + "00ff12" + SERVICE;
  }

  private void notifyOf(String handle) {
    unread.add("8015040501" + handle + "000110" + "017f80ff00000000" + "0200000000000003");
  }

  @Test
  void itConnectsToTheNamedBandAndAsksForRawSignal() throws IOException {
    assertThat(stream.start("c8:2f:84:e5:88:af")).isEqualTo("c8:2f:84:e5:88:af");
    stream.close();

    assertThat(commands)
        .containsSubsequence(
            "0001060201",
            "00000604",
            "000f0603af88e5842fc8000600060040000000",
            "0007040501190003090101",
            "00060405012c00020100",
            "00060405012f00020100",
            "00060405013200020100",
            "00060405013500020100",
            "00090405011900050103030000",
            "0007040501190003090100",
            "0001030001");
  }

  @Test
  void aPacketIsTwoSignedSamplesAndASkippedCharacteristicIsAGap() throws IOException {
    stream.start("");
    List.of("31", "34", "1c", "2e").forEach(this::notifyOf);
    unread.add("8003030401" + "0802");

    assertThatThrownBy(() -> got.pollUntil(stream, 7)).hasMessageContaining("bring it nearer");
    assertThat(got.story).startsWith("1,127,-128,-1,0,0,0,0", "2,0,0,0,0,0,0,3");
    assertThat(got.numbers).containsExactly(0L, 1L, 2L, 3L, 6L, 7L);
    assertThat(got.info().traits()).contains(StreamInfo.Trait.RING);
  }
}
