/** Internal: small graph and table structures that know nothing of grammars. */
package dev.weft.core.util;
