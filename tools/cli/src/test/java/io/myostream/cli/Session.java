package io.myostream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.function.Supplier;

/** One run of the command, on the test's own thread. */
record Session(int exitCode, String out, String err) {
  /** As a script runs it. The words are separated by spaces. */
  static Session of(String words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode = Myostream.run(new PrintWriter(out), new PrintWriter(err), words.split(" ", -1));
    Thread.interrupted();
    return new Session(exitCode, out.toString(), err.toString());
  }

  static Session of(FakeServer server, String words) {
    return of(words + " --server " + server.url());
  }

  /** As a person at a terminal runs it, who gives this answer if asked. */
  static Session answering(String answer, FakeServer server, String words) {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream((answer + "\n").getBytes(UTF_8)));
    System.setProperty("myostream.interactive", "true");
    try {
      return of(server, words);
    } finally {
      System.clearProperty("myostream.interactive");
      System.setIn(before);
    }
  }

  /** A reply that first interrupts the command, once. That runs the same handler as Ctrl-C. */
  static Supplier<FakeServer.Reply> interrupting(FakeServer server, String request, String body) {
    Thread command = Thread.currentThread();
    return () -> {
      server.on(request, body);
      command.interrupt();
      return new FakeServer.Reply(200, body);
    };
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
