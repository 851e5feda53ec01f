package io.myostream.devices.source;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A server that answers in the ways which the emulator does not. */
@Timeout(60)
class TrignoStreamTest {
  private static ServerSocket listen(int port) throws IOException {
    return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
  }

  private static Collected read(Map<String, String> replies) throws IOException {
    try (ServerSocket commands = listen(0);
        ServerSocket data = listen(commands.getLocalPort() + 3)) {
      CompletableFuture<Void> server =
          CompletableFuture.runAsync(
              () -> serve(commands, data, replies), work -> new Thread(work).start());
      Collected got = new Collected();
      try (SampleStream stream = TrignoStream.open("127.0.0.1", commands.getLocalPort())) {
        got.pollUntil(stream, 1);
      }
      server.join();
      return got;
    } catch (BindException dataPortIsTaken) {
      return read(replies);
    }
  }

  private static void serve(ServerSocket commands, ServerSocket data, Map<String, String> replies) {
    try (Socket client = commands.accept();
        Scanner in = new Scanner(client.getInputStream(), US_ASCII)) {
      client.getOutputStream().write("Trigno\r\nVersion 3.6.0\r\n\r\n".getBytes(US_ASCII));
      for (in.useDelimiter("\r\n\r\n"); in.hasNext(); ) {
        String command = in.next();
        String reply =
            replies.getOrDefault(command, command.endsWith("PAIRED?") ? "NO" : "INVALID COMMAND");
        client.getOutputStream().write((reply + "\r\n\r\n").getBytes(US_ASCII));
        if (command.equals("START")) {
          ByteBuffer row = ByteBuffer.allocate(64).order(BIG_ENDIAN);
          IntStream.range(0, 16).forEach(row::putFloat);
          try (Socket emg = data.accept()) {
            emg.getOutputStream().write(row.array());
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3, 9, YES, UPSAMPLING ON, 2000",
    "2, 8, YES, UPSAMPLING OFF, 1111.111",
    "3, 9, NO, UPSAMPLING ON, 1259.259"
  })
  void pairedSensorsAreFoundInTheirColumnsAtThePortsRate(
      String third, String ninth, String compatible, String upsampling, double rateHz)
      throws IOException {
    Map<String, String> replies =
        new HashMap<>(
            Map.of(
                "START", "OK",
                "ENDIANNESS?", "BIG",
                "BACKWARDS COMPATIBILITY?", compatible,
                "UPSAMPLING?", upsampling,
                "MAX SAMPLES EMG?", "17",
                "FRAME INTERVAL?", "0,0135"));
    replies.putAll(
        Map.of(
            "SENSOR 3 PAIRED?", "YES",
            "SENSOR 3 STARTINDEX?", third,
            "SENSOR 9 PAIRED?", "YES",
            "SENSOR 9 STARTINDEX?", ninth,
            "SENSOR 9 EMGCHANNELCOUNT?", "2"));

    Collected got = read(replies);

    assertThat(got.story).containsExactly("2,8,9");
    assertThat(got.info().rateHz()).isCloseTo(rateHz, within(0.001));
  }
}
