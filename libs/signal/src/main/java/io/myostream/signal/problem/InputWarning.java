package io.myostream.signal.problem;

import org.jspecify.annotations.Nullable;

/** Something that a user should know about an input, with a code for the cure if there is one. */
public record InputWarning(String message, @Nullable Remedy remedy) {}
