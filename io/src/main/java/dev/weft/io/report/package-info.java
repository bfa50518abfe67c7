/** Internal: writes the commands' answers as JSON Lines. */
package dev.weft.io.report;
