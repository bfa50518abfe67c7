package dev.weft.fst.engine;

import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.WeightedMachine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one question adds to an {@link Engine}'s grammar and front. It serves one thread.
 *
 * @param <W> the type of the weights
 * @param back the stages after the front
 * @param acceptor what their output must match, or null for anything
 * @param alphabet extends the cascade's with the words that only this question has
 * @param lattice has the weights that the acceptor's trace leads to, if any
 */
public record Query<W>(
    List<Stage> back,
    @Nullable Acceptor acceptor,
    Alphabet alphabet,
    @Nullable WeightedMachine<W> lattice,
    Log.Listener listener) {}
