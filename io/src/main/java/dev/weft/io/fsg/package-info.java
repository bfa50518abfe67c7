/** Internal: reads Sphinx's finite-state grammars. */
package dev.weft.io.fsg;
