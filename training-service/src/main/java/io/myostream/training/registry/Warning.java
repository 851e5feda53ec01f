package io.myostream.training.registry;

/**
 * A reason to think twice before deploying. It refuses nothing.
 *
 * @param code for programs: unknown-device, signal-mismatch, other-wearer or no-rest
 * @param message for people
 */
public record Warning(String code, String message) {}
