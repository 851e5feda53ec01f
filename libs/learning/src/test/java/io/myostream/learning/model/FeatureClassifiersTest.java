package io.myostream.learning.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.Wearers;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.graph.Node;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.statistics.Arms;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import io.myostream.signal.recipe.Representation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import libsvm.svm;
import libsvm.svm_model;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tribuo.classification.Label;
import org.tribuo.common.tree.TreeModel;

/** Each classifier's ONNX file against the library that fitted it, and against scikit-learn. */
class FeatureClassifiersTest {
  private static final Model WEAK = Settings.change(Svm.DEFAULT, Map.of("features", "MAV,ZC"));
  private static final Examples.HeldOut SIDES =
      Wearers.examples(
              Wearers.recording(
                  "a", "1", 3, 8, "rest", "close-hand", "pinch-grip", "open-hand", "wrist-flexion"),
              WEAK,
              "8")
          .holdOut()
          .orElseThrow();
  private static final FeatureTable TABLE = new FeatureTable(SIDES.training(), 10_000);
  private static final Examples TEST = SIDES.validation();

  private static float[][] run(Node logits, Examples examples) {
    List<String> gestures = examples.gestures();
    ModelCard card =
        new ModelCard(
            1,
            "test",
            ModelCard.RecipeText.of(examples.recipe()),
            gestures,
            Collections.nCopies(gestures.size(), 1f),
            Map.of(),
            0,
            0,
            "",
            "",
            Map.of());
    float[] tensor = new float[examples.recipe().tensorSize()];
    try (Classifier model = Classifier.load(new OnnxFile(logits).with(card))) {
      return model.classify(
          examples.size(),
          (e, buffer) -> {
            examples.copy(e, tensor, 0);
            buffer.put(tensor);
          });
    }
  }

  @Test
  void theSvmNamesLibsvmsGestureWheneverOneWinsAllOfItsPairs() {
    svm_model model = Svm.DEFAULT.train(TABLE);
    float[][] onnx = run(Svm.graph(model, TABLE), TEST);
    int clear = 0;
    for (int e = 0; e < TEST.size(); e++) {
      double[] margins = new double[10];
      int winner = (int) svm.svm_predict_values(model, Svm.nodes(TABLE.rowOf(TEST, e)), margins);
      int wins = 0;
      for (int a = 0, pair = 0; a < 5; a++) {
        for (int b = a + 1; b < 5; b++) {
          wins += model.label[margins[pair++] > 0 ? a : b] == winner ? 1 : 0;
        }
      }
      if (wins == 4) {
        clear++;
        assertThat(Classifier.top(onnx[e])).isEqualTo(winner);
      }
    }
    assertThat(clear).isGreaterThan(TEST.size() * 9 / 10);
  }

  @Test
  void theForestGivesTheSharesOfTribuosVotes() {
    List<TreeModel<Label>> forest =
        new RandomForest("MAV,ZC", 9, 24, 10_000).train(TABLE, 0, Progress.NONE);
    float[][] onnx = run(RandomForest.graph(forest, TABLE), TEST);
    for (int e = 0; e < TEST.size(); e++) {
      int[] votes = new int[5];
      for (TreeModel<Label> tree : forest) {
        votes[
            Integer.parseInt(
                tree.predict(RandomForest.example(TABLE.rowOf(TEST, e), 0))
                    .getOutput()
                    .getLabel())]++;
      }
      for (int g = 0; g < 5; g++) {
        assertThat((double) onnx[e][g]).isCloseTo((votes[g] + 0.1) / 9.5, within(1e-5));
      }
    }
  }

  @Test
  void boostingGivesXgboostsProbabilities() throws Exception {
    Booster booster = GradientBoosting.DEFAULT.train(TABLE, 0, Progress.NONE);
    float[][] onnx = run(GradientBoosting.graph(booster, TABLE), TEST);
    for (int e = 0; e < TEST.size(); e++) {
      DMatrix row = new DMatrix(TABLE.rowOf(TEST, e), 1, TABLE.columns(), Float.NaN);
      assertThat(onnx[e]).containsExactly(booster.predict(row)[0], within(1e-4f));
      row.dispose();
    }
    booster.dispose();
  }

  @Test
  void qdaAndKnnNameTheGesturesThatScikitLearnDoes(@TempDir Path folder) throws Exception {
    Map<String, List<Integer>> theirs = scikitLearn(SIDES.training(), TEST, folder, "qda", "knn");
    theirs.forEach(
        (name, expected) -> {
          float[][] onnx =
              run(
                  Models.named(name).defaults().fit(SIDES.training(), 0, Progress.NONE).logits(),
                  TEST);
          assertThat(Arrays.stream(onnx).map(Classifier::top))
              .as(name)
              .containsExactlyElementsOf(expected);
        });
  }

  @Tag("thorough")
  @Test
  void onRealRecordingsEachIsWithinAPointAndAHalfOfScikitLearn(@TempDir Path folder)
      throws Exception {
    String root = System.getenv().getOrDefault("MYOSTREAM_DATA", "");
    assumeTrue(!root.isEmpty(), "set MYOSTREAM_DATA to the folder of the public datasets");
    FileDataset dataset = FileDataset.open(Path.of(root, "biopatrec"), Map.of());
    Arms arms = new Arms();
    String[] names = {"qda", "svm", "knn", "random-forest", "gradient-boosting"};
    for (String subject : dataset.subjects()) {
      Fold fold = Split.DEFAULT.lastFold(dataset.load(subject));
      Recipe recipe =
          fold.samples(new RecipeOptions("highpass:20", null, "250ms", "50ms", null))
              .with(Representation.parse("features:LS4,LOGCOV,DLOGCOV"));
      List<String> gestures = fold.training().stream().map(Repetition::gesture).distinct().toList();
      Examples training = Examples.of(fold.training(), recipe, gestures, new WindowCache());
      Examples test = Examples.of(fold.test(), recipe, gestures, new WindowCache());
      scikitLearn(training, test, folder, names)
          .forEach(
              (name, theirs) -> {
                float[][] onnx =
                    run(
                        Models.named(name).defaults().fit(training, 0, Progress.NONE).logits(),
                        test);
                arms.add(
                    name,
                    Map.of(
                        subject,
                        accuracy(Arrays.stream(onnx).map(Classifier::top).toList(), test)));
                arms.add("their " + name, Map.of(subject, accuracy(theirs, test)));
              });
    }
    arms.names().forEach(name -> System.out.println(name + ": " + arms.of(name).words()));
    assertThat(names)
        .allSatisfy(
            name ->
                assertThat(arms.gain(name, "their " + name).mean())
                    .as(name)
                    .isCloseTo(0, within(0.015)));
  }

  private static double accuracy(List<Integer> tops, Examples test) {
    return IntStream.range(0, test.size())
        .map(e -> tops.get(e) == test.get(e).gesture() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static Map<String, List<Integer>> scikitLearn(
      Examples training, Examples test, Path folder, String... names) throws Exception {
    assumeTrue(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/sklearn")),
        "it needs Debian's python3-sklearn");
    List<String> command =
        new ArrayList<>(
            List.of(
                "/usr/bin/python3",
                "src/test/resources/scikit_learn.py",
                csv(training, folder.resolve("training.csv")),
                csv(test, folder.resolve("test.csv"))));
    command.addAll(List.of(names));
    Process python =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    List<String> lines = python.inputReader().lines().toList();
    assertThat(python.waitFor()).isZero();
    Map<String, List<Integer>> tops = new LinkedHashMap<>();
    for (String name : names) {
      tops.put(
          name, Arrays.stream(lines.get(tops.size()).split(" ")).map(Integer::valueOf).toList());
    }
    return tops;
  }

  private static String csv(Examples examples, Path file) throws IOException {
    float[] tensor = new float[examples.recipe().tensorSize()];
    return Files.write(
            file,
            IntStream.range(0, examples.size())
                .mapToObj(
                    e -> {
                      examples.copy(e, tensor, 0);
                      return examples.get(e).gesture()
                          + ","
                          + Arrays.toString(tensor).replaceAll("[\\[\\] ]", "");
                    })
                .toList())
        .toString();
  }
}
