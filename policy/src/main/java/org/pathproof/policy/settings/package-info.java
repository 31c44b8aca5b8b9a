/** The settings of one router's policy. */
@NullMarked
package org.pathproof.policy.settings;

import org.jspecify.annotations.NullMarked;
