/** Reads where ASes are, and how sure that is, from tables, whois text and RIR delegated files. */
@NullMarked
package org.pathproof.checks.locations;

import org.jspecify.annotations.NullMarked;
