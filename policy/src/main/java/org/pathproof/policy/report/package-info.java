/** Read-only answers about one router, for the API and the journal. */
@NullMarked
package org.pathproof.policy.report;

import org.jspecify.annotations.NullMarked;
