package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Computes a feature set on windows of one shape. It owns scratch space, so one thread uses it. */
public final class FeatureExtractor {
  private record Slot(PerChannel.Calculator calculator, double setting, int offset) {}

  private record Block(Definition.AcrossChannels.Calculator calculator, int offset) {}

  private final Slot[][] slotsByChannel;
  private final Block[] blocks;
  private final ChannelWindow trace;
  private final Sheets sheets;

  /** Prepares for windows of {@code length} samples. */
  public FeatureExtractor(FeatureSet features, int channels, int length, double rateHz) {
    this(features, channels, length, rateHz, Kernels.fastest());
  }

  /** The same on chosen kernels, which change only the speed. */
  public FeatureExtractor(
      FeatureSet features, int channels, int length, double rateHz, Kernels kernels) {
    if (features.needsFitting()) {
      throw new IllegalArgumentException(
          "a threshold in "
              + features
              + " is relative, and only training can fit it; give an absolute one");
    }
    sheets = new Sheets(channels, length, rateHz, kernels);
    trace = new ChannelWindow(length, rateHz, new Tally(kernels, features), sheets);
    List<List<Slot>> slots = Stream.<List<Slot>>generate(ArrayList::new).limit(channels).toList();
    List<Block> across = new ArrayList<>();
    int offset = 0;
    for (FeatureSpec spec : features.specs()) {
      List<Integer> own = spec.channelsOf(channels);
      Definition definition = spec.feature().definition();
      if (definition instanceof PerChannel each) {
        PerChannel.Calculator calculator = each.calculators().get();
        for (int channel : own) {
          slots.get(channel).add(new Slot(calculator, spec.setting(), offset));
          offset += each.values();
        }
      } else if (definition instanceof Definition.AcrossChannels together) {
        across.add(new Block(together.open(own, length, rateHz, kernels), offset));
        offset += together.columns(spec.feature().name(), own).size();
      }
    }
    slotsByChannel = slots.stream().map(own -> own.toArray(Slot[]::new)).toArray(Slot[][]::new);
    blocks = across.toArray(Block[]::new);
  }

  /** Writes the window's vector to {@code out}, from {@code at}. */
  public void extract(Window window, float[] out, int at) {
    sheets.load(window);
    for (int c = 0; c < slotsByChannel.length; c++) {
      trace.load(window, c);
      for (Slot slot : slotsByChannel[c]) {
        slot.calculator().write(trace, slot.setting(), out, at + slot.offset());
      }
    }
    for (Block block : blocks) {
      block.calculator().write(sheets, out, at + block.offset());
    }
  }
}
