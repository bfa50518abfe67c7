/** Text as people write it, matched against the words of a model. */
package dev.weft.tasks.text;
