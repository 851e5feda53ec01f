package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.Targets;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.ColumnChoice;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.TargetTrack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads targets from MATLAB or HDF5 variables. {@code glove} gives all of its columns, as glove1,
 * glove2 and so on, and {@code glove:3-5} gives some.
 */
final class MatTargets {
  private MatTargets() {}

  /**
   * Collects the targets that name variables.
   *
   * @return the manifest for the signal's own matrix, whose targets are column numbers
   */
  static Manifest read(
      Variables file, String signal, Manifest manifest, Reading reading, SampleCollector samples) {
    List<String> columns = new ArrayList<>();
    for (String wanted : manifest.targets()) {
      if (wanted.matches("[\\d-]+")) {
        columns.add(wanted);
      } else {
        readVariable(file, signal, wanted.split(":", 2), reading, samples);
      }
    }
    return manifest.withTargets(
        columns,
        manifest.ignoreColumns().stream()
            .filter(name -> file.matrix(name.split(":", 2)[0]).isEmpty())
            .toList());
  }

  private static void readVariable(
      Variables file, String signal, String[] wanted, Reading reading, SampleCollector samples) {
    String name = wanted[0];
    if (name.equals(signal)) {
      throw new BadFile("'" + name + "' is the signal, so it cannot be a target too");
    }
    NumericArray data =
        file.matrix(name)
            .filter(matrix -> matrix.size() > 1 && matrix.layers() == 1)
            .map(NumericArray::upright)
            .orElseThrow(
                () ->
                    new BadFile(
                        "a target is missing: it has no matrix '"
                            + name
                            + "' of samples by targets; its variables are "
                            + SignalChoice.listed(file.matrices())));
    Rows.requireFewChannels(data.columns());
    int width = (int) data.columns();
    List<Integer> columns =
        wanted.length == 1
            ? IntStream.range(0, width).boxed().toList()
            : ColumnChoice.find(List.of(wanted[1]), Collections.nCopies(width, ""));
    if (columns.size() > Targets.MAX_TARGETS) {
      throw new BadFile(
          name + " has " + width + " columns; choose some as targets, as in " + name + ":1-10");
    }
    for (int c : columns) {
      TargetTrack track = samples.target(width == 1 ? name : name + (c + 1));
      for (long i = 0; i < data.rows(); i++) {
        track.add(data.get(i, c));
      }
    }
    reading.ignore(name, "targets");
  }
}
