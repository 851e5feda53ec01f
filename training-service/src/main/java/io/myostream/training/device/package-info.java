/** What is kept about a device whichever model serves it: its profile, and its pauses. */
@NullMarked
package io.myostream.training.device;

import org.jspecify.annotations.NullMarked;
