/**
 * The agent's state as records, which the API, the health, the metrics and the trends all read.
 * Their components, and those of the records inside them, are the API's JSON fields, in order.
 */
@NullMarked
package org.pathproof.api.status;

import org.jspecify.annotations.NullMarked;
