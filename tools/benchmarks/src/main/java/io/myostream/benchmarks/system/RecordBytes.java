package io.myostream.benchmarks.system;

/** The sizes of the values that our pipeline sends for one frame. */
public record RecordBytes(int frame, int window, int gesture) {}
