package dev.weft.tasks.commands;

import dev.weft.fst.Link;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value that an utterance may have.
 *
 * @param value as in JSON: a string, a {@link Long} or a {@link Double}, a boolean, or a list or a
 *     map of such; or null for no command
 * @param confidence its probability among all values, null too, to within a thousandth
 * @param words the likeliest sentence that has it; none if something outside the grammar was said
 * @param edits what became of each heard word in that sentence's best analysis
 * @param alternatives the next likeliest values, as far as they were asked for
 */
public record Interpretation(
    @Nullable Object value,
    double confidence,
    List<String> words,
    List<Link> edits,
    List<Interpretation> alternatives) {}
