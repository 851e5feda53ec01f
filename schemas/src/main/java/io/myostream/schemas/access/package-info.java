/** The file of hashed tokens, which the command writes and the services read. */
@NullMarked
package io.myostream.schemas.access;

import org.jspecify.annotations.NullMarked;
