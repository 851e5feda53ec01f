/** The scores that tell a trained gesture from signal that is none, as a model file holds them. */
@NullMarked
package io.myostream.classifier.rejection;

import org.jspecify.annotations.NullMarked;
