package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** Tables of a simulated arm at 200 Hz, and the models that the command saves from them. */
final class SimulatedFiles {
  private SimulatedFiles() {}

  /** Two seconds of each gesture in turn, so many times over. */
  static Path table(Path file, int channels, int rounds, String... gestures) throws IOException {
    SimulatedArm arm = new SimulatedArm(1, 1, channels, 200);
    StringBuilder text = new StringBuilder("time");
    for (int c = 1; c <= channels; c++) {
      text.append(",emg").append(c);
    }
    text.append(",label\n");
    int sample = 0;
    for (List<String> round : Collections.nCopies(rounds, List.of(gestures))) {
      for (String gesture : round) {
        arm.begin(gesture);
        Signal signal = arm.next(400);
        for (int i = 0; i < signal.length(); i++) {
          text.append(sample++ / 200.0);
          for (int c = 0; c < channels; c++) {
            text.append(',').append(Math.round(signal.channel(c)[i]));
          }
          text.append(',').append(gesture).append('\n');
        }
      }
    }
    return Files.writeString(file, text);
  }

  /** Runs {@code evaluate} on one subject, and returns the model that it saves in a new folder. */
  static Path saved(Path folder, String arguments) throws IOException {
    Session session = Session.of("evaluate " + arguments + " --save " + folder);
    assertThat(session.exitCode()).as(session.err()).isZero();
    try (var files = Files.list(folder)) {
      return files.findFirst().orElseThrow();
    }
  }

  /** One column of a CSV with a header. */
  static List<String> column(String csv, String name) {
    int index = List.of(csv.lines().findFirst().orElseThrow().split(",", -1)).indexOf(name);
    return csv.lines().skip(1).map(line -> line.split(",", -1)[index]).toList();
  }
}
