/**
 * The features' kernels on Java's incubating Vector API. They are found as a service, where the JVM
 * has that module.
 */
@NullMarked
package io.myostream.signal.vector;

import org.jspecify.annotations.NullMarked;
