package io.myostream.classifier.chain;

/**
 * A brief gesture that has just ended.
 *
 * @param intensity effort from 0 to 1
 * @param wakes whether it is the deployment's wake gesture, and sure enough to move the gate
 */
public record Event(String gesture, float confidence, float intensity, boolean wakes) {}
