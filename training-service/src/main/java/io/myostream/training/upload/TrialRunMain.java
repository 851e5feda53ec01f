package io.myostream.training.upload;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.onnx.ForeignModel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The process of one trial run. It reads and writes the files of the folder that it is given. */
public final class TrialRunMain {
  /** The file as uploaded, and afterwards as checked. */
  static final String MODEL = "model.onnx";

  /** The card that the uploader described, if any, and afterwards the model's own. */
  static final String CARD = "card.json";

  /** Why the model is refused. */
  static final String REFUSAL = "refusal.txt";

  private TrialRunMain() {}

  /** Exits with 0 once the model is checked or refused. */
  public static void main(String[] args) throws IOException {
    Thread orphanGuard = new Thread(TrialRunMain::haltWithParent, "orphan-guard");
    orphanGuard.setDaemon(true);
    orphanGuard.start();
    check(Path.of(args[0]));
  }

  static void check(Path folder) throws IOException {
    Path card = folder.resolve(CARD);
    try {
      ForeignModel.Checked checked =
          ForeignModel.check(
              Files.readAllBytes(folder.resolve(MODEL)),
              Files.exists(card) ? ModelCard.fromJson(Files.readString(card)) : null);
      Files.write(folder.resolve(MODEL), checked.onnx());
      Files.writeString(card, checked.card().toJson());
    } catch (IllegalArgumentException e) {
      Files.writeString(folder.resolve(REFUSAL), String.valueOf(e.getMessage()));
    }
  }

  /** The parent enforces the limits, so this must not outlive it. Its end closes standard input. */
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println(e.getMessage());
    }
    Runtime.getRuntime().halt(1);
  }
}
