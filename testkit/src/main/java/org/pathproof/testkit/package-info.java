/** What the tests of several modules share. Nothing here ships with the product. */
@NullMarked
package org.pathproof.testkit;

import org.jspecify.annotations.NullMarked;
