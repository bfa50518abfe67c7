/**
 * Readers and writers. {@link dev.weft.io.Input} reads any supported file, telling the format from
 * the content; each format also has a class that writes it.
 *
 * <p>Readers take time linear in the file. They throw {@link dev.weft.core.InputException} for a
 * file that is missing, damaged or ambiguous, and {@link dev.weft.core.LimitException} past a
 * limit. Writers take linear time too, and throw {@link dev.weft.core.ImpossibleException}, before
 * writing anything, for a symbol that would not read back the same.
 */
package dev.weft.io;
