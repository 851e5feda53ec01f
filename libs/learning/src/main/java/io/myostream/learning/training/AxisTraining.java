package io.myostream.learning.training;

/** How a network of axes is trained: by Adam, with a rate that falls to 0 along a cosine. */
public record AxisTraining(
    @Setting(value = "the highest learning rate", min = 1e-9, max = 1e6) double rate,
    @Setting(value = "windows per step", min = 2, max = 4096) int batch,
    @Setting(value = "passes over the data, each of 15 to 200 steps", max = 10_000) int epochs,
    @Setting(
            value = "noise added to the pattern of each training window, in standard deviations",
            min = 0,
            max = 10)
        double noise) {}
