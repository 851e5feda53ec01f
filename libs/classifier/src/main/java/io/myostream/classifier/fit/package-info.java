/** Self-fitting: follows how the band sits and how the gestures look, with no labels. */
@NullMarked
package io.myostream.classifier.fit;

import org.jspecify.annotations.NullMarked;
