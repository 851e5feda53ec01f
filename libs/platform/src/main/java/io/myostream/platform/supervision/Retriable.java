package io.myostream.platform.supervision;

/**
 * Marks a failure that says only that another server is away. Waiting mends it; a restart does not.
 */
public interface Retriable {}
