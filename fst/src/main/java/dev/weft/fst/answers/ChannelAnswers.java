package dev.weft.fst.answers;

import dev.weft.core.Weight;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Vocabulary;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the questions about all outputs of a cascade that ends in a {@link Channel}.
 *
 * @param <W> the type of the weights
 */
record ChannelAnswers<W>(Model<W> model, Channel channel, Log.Listener listener) {
  /** Returns the query for the outputs that start with a string: see {@link Channel#summing}. */
  Query<W> summing(Observation<W> prefix, boolean countsNext) {
    return before(prefix, channel.summing(countsNext));
  }

  /** Returns the query with another stage in the channel's place, before the words of a prefix. */
  Query<W> before(Observation<W> prefix, Stage last) {
    List<Stage> back = model.back(model.cascade.size());
    back.set(back.size() - 1, last);
    return model.query(back, prefix.ending(), listener);
  }

  private Weight total(List<String> words, boolean isPrefix) {
    Prefixes.requireDistribution(model.cascade);
    Observation<W> heard = Observation.of(words, false, false);
    return model
        .engine()
        .sum(
            isPrefix
                ? summing(heard, false)
                : model.query(model.back(model.cascade.size()), heard, listener),
            Solver::total);
  }

  double[] surprisals(List<String> words) {
    double[] bits = new double[words.size() + 1];
    Weight before = total(List.of(), true);
    for (int i = 0; i < bits.length; i++) {
      Weight after =
          before.isZero()
              ? before
              : total(words.subList(0, Math.min(i + 1, words.size())), i < words.size());
      bits[i] = Prefixes.bits(before, after);
      before = after;
    }
    return bits;
  }

  /** An output that starts with the words has one more, or ends there. */
  NextSearch.Result next(List<String> words, int most) {
    Weight ended = total(words, false);
    Query<W> query = summing(Observation.of(words, false, false), true);
    LabelCounts found = model.engine().sum(query, LabelCounts::ofOutcomes);
    Weight prefix = found.total().plus(ended);
    if (prefix.isZero()) {
      return new NextSearch.Result(Map.of(), Weight.ZERO);
    }
    Map<Integer, Weight> outcomes = found.outcomes(found.total().dividedBy(prefix));
    return new NextSearch.Result(
        NextSearch.likeliest(channel.nextWords(outcomes, query.alphabet()), most),
        ended.dividedBy(prefix));
  }

  /** Returns an acceptor that names the members of sets that the channel does, if there are any. */
  private @Nullable Acceptor naming(int marker, Alphabet alphabet) {
    Vocabulary arriving = model.cascade.arriving(marker);
    if (IntStream.range(0, alphabet.size())
        .noneMatch(w -> channel.names(w) && arriving.isMember(alphabet.name(w)))) {
      return null;
    }
    StoredMachine any = StoredMachine.looping(arriving.symbols(alphabet));
    return new Acceptor(any, arc -> !channel.names(any.input(arc)), state -> 0);
  }

  /** Draws what is meant, and then how it is said. */
  Iterator<Replay<W>> samples(RandomGenerator random) {
    int marker = model.cascade.size() - 2;
    Alphabet alphabet = model.cascade.alphabet().extended();
    Query<W> query =
        new Query<>(model.back(marker), naming(marker, alphabet), alphabet, null, listener);
    return Searches.map(
        model.engine(marker).sum(query, solver -> Searches.sampled(solver, random)),
        meant -> {
          Query<W> own = model.query(List.of(), null, query.alphabet().extended(), listener);
          List<String> sentence = new Replay<>(model.cascade, own, meant).arriving(marker);
          Channel.Draw said = channel.draw(sentence, own.alphabet(), random);
          return new Replay<>(
              model.cascade,
              own,
              new Searches.Found(meant.cost() + said.cost(), meant.replay().andThen(said.path())));
        });
  }
}
