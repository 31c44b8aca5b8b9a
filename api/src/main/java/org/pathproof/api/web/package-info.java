/** The read-only web page: static files, which draw what the API answers. */
@NullMarked
package org.pathproof.api.web;

import org.jspecify.annotations.NullMarked;
