package dev.weft.fst.repairs;

/**
 * One move of a speaker's {@link Speech}.
 *
 * @param input the label that it reads, or ε
 * @param bound the slot that the word written newly fills, or -1
 */
record Move(Path path, int input, SpeakerState target, int bound) {}
