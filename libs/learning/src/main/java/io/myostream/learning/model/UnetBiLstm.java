package io.myostream.learning.model;

import static io.myostream.learning.graph.Kernel.kernel;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.Setting;
import io.myostream.learning.training.Training;
import io.myostream.signal.Segmentation;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.recipe.Stft;
import java.util.List;
import java.util.Map;

/**
 * A sequence of spectrograms. One U-Net, with MobileNetV2's inverted residual blocks as its
 * encoder, turns each into a map of features, and a BiLSTM reads the maps in turn.
 */
public record UnetBiLstm(
    @Setting(value = "maps in the U-Net's first level", max = 128) int width,
    @Setting("hidden units in each direction") int units,
    @Setting("bilstm, or dense to leave the BiLSTM out") Head head,
    @Setting(value = "samples per STFT frame; 0 derives it from the window", min = 0, max = 4096)
        int fft,
    Training training)
    implements Network {
  static final UnetBiLstm DEFAULT =
      new UnetBiLstm(16, 128, Head.BILSTM, 0, Training.adam(0.001, 32, 15, 5));

  static final Models.Entry ENTRY =
      new Models.Entry(
          "unet-bilstm",
          "a U-Net on each spectrogram, then a BiLSTM",
          DEFAULT,
          new SearchDefaults(
              """
              rate: {min: 0.0001, max: 0.01, log: true}
              units: {min: 64, max: 256}
              """,
              20));

  /** STFT frames per spectrogram, and spectrograms per window where the hop allows. */
  private static final int FRAMES = 4;

  private static final int SPECTROGRAMS = 3;
  private static final int EXPANSION = 2;

  /** About this many values per spectrogram go on to the head. */
  private static final int FEATURES = 128;

  /** What reads the sequence of feature maps. */
  public enum Head {
    BILSTM,
    DENSE
  }

  @Override
  public Map<String, String> unusedSettings() {
    return head == Head.DENSE ? Map.of("units", "head=dense leaves the BiLSTM out") : Map.of();
  }

  @Override
  public Representation representation(Recipe samples) {
    int length = samples.segmentation().length();
    // 8k - 2 samples give 4k frequencies, which the encoder halves twice without a remainder.
    int size =
        fft > 0
            ? fft
            : Math.min(
                Math.max(2, length - FRAMES + 1), Math.max(1, Math.min(8, length / 24)) * 8 - 2);
    if (size < 2 || length - size < FRAMES - 1) {
      throw new InvalidInputException(
          "unet-bilstm needs a window of at least "
              + (Math.max(2, size) + FRAMES - 1)
              + " samples for its spectrograms, got "
              + length
              + "; lower the setting fft, or lengthen the window",
          Remedy.CHANGE_WINDOW);
    }
    return new Stft(
        new Segmentation(
            size, Math.max(1, Math.min(size, (length - size) / (SPECTROGRAMS * FRAMES - 1)))));
  }

  @Override
  public Node layers(Node input, int gestures) {
    int channels = input.dim(0);
    int bins = input.dim(1);
    int steps = input.dim(2) / FRAMES;
    Node spectrograms =
        input
            .slice(2, input.dim(2) % FRAMES, input.dim(2))
            .reshape(channels, bins, steps, FRAMES)
            .transpose(2, 0, 1, 3)
            .reshape(channels, bins, FRAMES);
    Node maps = unet(spectrograms).conv(Math.max(1, FEATURES / (bins * FRAMES)), kernel(1));
    Node sequence = maps.reshape(steps, maps.size());
    Node summary =
        head == Head.BILSTM
            ? Recurrent.lastOfBoth(Recurrent.biLstm(sequence, units))
            : sequence.flatten();
    return summary.dense(32).relu().dense(gestures);
  }

  private Node unet(Node image) {
    Node full = invertedResidual(image.conv(width, kernel(3)).batchNorm().relu6(), width, 1);
    Node half = invertedResidual(invertedResidual(full, 2 * width, 2), 2 * width, 1);
    Node quarter = invertedResidual(invertedResidual(half, 4 * width, 2), 4 * width, 1);
    return decode(decode(quarter, half), full);
  }

  /** Expands, filters each map on its own, and projects linearly; adds its input where it fits. */
  private static Node invertedResidual(Node input, int maps, int stride) {
    int wide = EXPANSION * input.dim(0);
    Node expanded = input.conv(wide, kernel(1)).batchNorm().relu6();
    Node filtered =
        expanded.conv(wide, kernel(3).strided(stride).depthwise(wide)).batchNorm().relu6();
    Node projected = filtered.conv(maps, kernel(1)).batchNorm();
    return stride == 1 && maps == input.dim(0) ? projected.plus(input) : projected;
  }

  private static Node decode(Node deep, Node skip) {
    Node enlarged = deep.upsample().slice(1, 0, skip.dim(1)).slice(2, 0, skip.dim(2));
    return Node.concat(0, List.of(enlarged, skip)).conv(skip.dim(0), kernel(3)).batchNorm().relu();
  }
}
