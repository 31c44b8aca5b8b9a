/** The JSON forms that the API, the journal and notifications share. */
@NullMarked
package org.pathproof.agent.json;

import org.jspecify.annotations.NullMarked;
