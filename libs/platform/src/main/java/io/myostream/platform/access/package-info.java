/** Who may call a service, and how much. */
@NullMarked
package io.myostream.platform.access;

import org.jspecify.annotations.NullMarked;
