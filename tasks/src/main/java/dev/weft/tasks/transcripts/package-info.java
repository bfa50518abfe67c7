/** Transcripts without their fillers, fragments and repairs. */
package dev.weft.tasks.transcripts;
