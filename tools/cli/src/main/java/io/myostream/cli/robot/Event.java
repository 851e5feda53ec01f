package io.myostream.cli.robot;

/** A brief gesture, for a robot to act on once. */
record Event(String gesture, double intensity) {}
