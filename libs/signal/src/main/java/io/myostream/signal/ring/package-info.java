/** Channels that go round the arm: how a band can be turned, and how to undo that in a tensor. */
@NullMarked
package io.myostream.signal.ring;

import org.jspecify.annotations.NullMarked;
