/** Labels on live signal, and the copying of their samples to the archive. */
@NullMarked
package io.myostream.training.label;

import org.jspecify.annotations.NullMarked;
