package io.myostream.classifier.chain;

/**
 * One window, and what the model made of it.
 *
 * @param endSample one past the session index of its last sample
 * @param tensor the model's input; not copied, and valid only until the window is decided
 * @param outputs the model's outputs; not copied
 * @param level the root mean square of its filtered samples
 * @param faulty whether a channel was flat, railed or swamped by hum
 * @param ageMs how long ago its last sample was taken
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ScoredWindow(
    String sessionId,
    long endSample,
    float[] tensor,
    float[] outputs,
    float level,
    boolean faulty,
    double ageMs) {}
