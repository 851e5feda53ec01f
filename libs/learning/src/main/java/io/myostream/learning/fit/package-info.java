/** What training prepares for self-fitting, and the alignment of people and days on a ring. */
@NullMarked
package io.myostream.learning.fit;

import org.jspecify.annotations.NullMarked;
