/** Names, guards and watches every thread of a service, so that none stops in silence. */
@NullMarked
package io.myostream.platform.supervision;

import org.jspecify.annotations.NullMarked;
