/** Runs the checks on the routes of a table, and keeps their alerts in step with it. */
@NullMarked
package org.pathproof.policy.alerts;

import org.jspecify.annotations.NullMarked;
