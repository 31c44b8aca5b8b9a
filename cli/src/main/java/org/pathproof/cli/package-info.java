/** The command line. Exit codes: 0 good, 1 failed, 2 bad usage or configuration. */
@NullMarked
package org.pathproof.cli;

import org.jspecify.annotations.NullMarked;
