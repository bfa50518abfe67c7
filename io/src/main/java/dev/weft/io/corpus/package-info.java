/** Many observations: answering for each in order and on all cores, and training on them. */
package dev.weft.io.corpus;
