/**
 * The architectures, one to a file. Each is a record of its settings, and gives what it has learned
 * as a graph.
 */
@NullMarked
package io.myostream.learning.model;

import org.jspecify.annotations.NullMarked;
