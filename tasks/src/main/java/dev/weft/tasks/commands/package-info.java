/** Spoken commands and their values. */
package dev.weft.tasks.commands;
