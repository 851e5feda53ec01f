package io.myostream.cli.option;

import io.myostream.learning.onnx.ForeignModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A model file that an option names. */
public final class ModelFile {
  private ModelFile() {}

  /** Its bytes. Refuses what is too large to be a model before reading it. */
  public static byte[] read(Path file) throws IOException {
    if (Files.isDirectory(file) || Files.size(file) > ForeignModel.MAX_BYTES) {
      throw new IllegalArgumentException(
          file + " must be one ONNX file of up to " + (ForeignModel.MAX_BYTES >> 20) + " MiB");
    }
    return Files.readAllBytes(file);
  }
}
