/**
 * One router's routes, in all views. Built for millions of routes: entries are packed into arrays,
 * attributes are stored once, and work on the whole table is done a slice at a time.
 */
@NullMarked
package org.pathproof.policy.table;

import org.jspecify.annotations.NullMarked;
