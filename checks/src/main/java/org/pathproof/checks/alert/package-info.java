/** What the checks find, and the incidents that their findings make up. */
@NullMarked
package org.pathproof.checks.alert;

import org.jspecify.annotations.NullMarked;
