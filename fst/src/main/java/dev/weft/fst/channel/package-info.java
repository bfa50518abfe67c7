/** The noisy channel: building a model of speaker errors, and learning its weights from data. */
package dev.weft.fst.channel;
