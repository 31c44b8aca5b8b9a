/** Decides what goes into the forensic record, and when. */
@NullMarked
package org.pathproof.policy.history;

import org.jspecify.annotations.NullMarked;
