/** Internal: reads and writes Weft's own JSON. */
package dev.weft.io.json;
