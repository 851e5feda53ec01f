/** Tries an uploaded model out, in a process with limits of time and memory. */
@NullMarked
package io.myostream.training.upload;

import org.jspecify.annotations.NullMarked;
