/**
 * The HTTP API. Its routes and JSON fields are a promise to users: add to them, never change them.
 */
@NullMarked
package org.pathproof.api;

import org.jspecify.annotations.NullMarked;
