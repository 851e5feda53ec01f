/** Erasing all that is stored about a person. */
@NullMarked
package io.myostream.training.erasure;

import org.jspecify.annotations.NullMarked;
