/**
 * The one way from a model's outputs to what a robot gets, live and in an evaluation. It knows no
 * transport and has no clock.
 */
@NullMarked
package io.myostream.classifier.chain;

import org.jspecify.annotations.NullMarked;
