/** The {@code weft} command: each class here parses arguments, calls the library and prints. */
@org.jspecify.annotations.NullMarked
package dev.weft.cli;
