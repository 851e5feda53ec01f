/** Learns where a model's gestures lie, and where its background does, so that it can reject. */
@NullMarked
package io.myostream.learning.rejection;

import org.jspecify.annotations.NullMarked;
