/** The JSON forms that the API, the journal and notifications share. */
@NullMarked
package org.pathproof.journal.json;

import org.jspecify.annotations.NullMarked;
