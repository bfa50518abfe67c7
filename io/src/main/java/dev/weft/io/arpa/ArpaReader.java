package dev.weft.io.arpa;

import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.Weight;
import dev.weft.core.util.Heap;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Source;
import dev.weft.io.text.Words;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the n-grams of an ARPA file. */
public final class ArpaReader {
  private static final String DATA = "\\data\\";
  private static final Pattern COUNT = Pattern.compile("ngram\\s+(\\d{1,3})\\s*=\\s*(\\d{1,18})");

  /** The most lines of free text that may come before the data. */
  private static final int LONGEST_PREAMBLE = 1000;

  private static final int MOST_WAITING = 64;
  private static final int MOST_NGRAMS = 1_000_000_000;
  private static final double LN10 = Math.log(10);

  private final Lines lines;
  private final long mostLines;
  private Ngrams ngrams = new Ngrams(0, 0);

  private final Vocabulary words = new Vocabulary();

  /** Where each field of the line in hand starts and ends. */
  private int[] fields = {};

  /** Adds one batch to the trie while the next few are read. */
  private final ExecutorService adder = Executors.newSingleThreadExecutor();

  private final Deque<CompletableFuture<Long>> waiting = new ArrayDeque<>();

  private ArpaReader(Lines lines, long mostLines) {
    this.lines = lines;
    this.mostLines = mostLines;
  }

  /** Reads up to the line that starts the data, and tells whether there is one. */
  public static boolean findsData(Lines lines) {
    for (String line = lines.next();
        line != null && lines.number() <= LONGEST_PREAMBLE;
        line = lines.next()) {
      if (line.strip().equals(DATA)) {
        return true;
      }
      if (lines.number() == 1 && (line.startsWith("iARPA") || line.startsWith("qARPA"))) {
        throw lines.error(
            "this is IRSTLM's "
                + line.substring(0, 5)
                + ", whose numbers mean something else; convert it with: compile-lm --text=yes");
      }
    }
    return false;
  }

  public static Transducer<Weight> read(Source file, Settings options) {
    long mostLines = file.isWhole() ? file.size() / 4 : Long.MAX_VALUE;
    return file.readWhole(
        options,
        lines -> {
          findsData(lines.unchecked());
          ArpaReader reader = new ArpaReader(lines.withComments(line -> false), mostLines);
          try {
            return reader.read();
          } finally {
            reader.adder.shutdownNow();
          }
        });
  }

  private String next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.isBlank()) {
        return line;
      }
    }
    throw lines.error("the file ends before \\end\\; is it cut short?");
  }

  private Transducer<Weight> read() {
    LongArrayList counts = new LongArrayList();
    String line = next();
    for (Matcher count = COUNT.matcher(line.strip());
        count.matches();
        count = COUNT.matcher(line.strip())) {
      if (Integer.parseInt(count.group(1)) != counts.size() + 1) {
        throw lines.error("expected the count of the " + (counts.size() + 1) + "-grams");
      }
      counts.add(Long.parseLong(count.group(2)));
      line = next();
    }
    if (counts.isEmpty()) {
      throw lines.error("expected ngram 1=COUNT, but found " + Words.quote(line));
    }
    double all =
        Math.min((double) mostLines, Arrays.stream(counts.toArray()).asDoubleStream().sum());
    if (all > MOST_NGRAMS) {
      throw lines.limit("the model has more than the limit of a billion n-grams");
    }
    Heap.require(Ngrams.BYTES * all, () -> "a language model of " + (long) all + " n-grams");
    ngrams = new Ngrams((int) all, (int) Math.max(0, all - counts.get(counts.size() - 1)));
    for (int order = 1; order <= counts.size(); order++) {
      if (line.strip().equals("\\" + order + "-grams:")) {
        line = readSection(order, counts.get(order - 1), order == counts.size());
      } else if (counts.get(order - 1) > 0) {
        throw lines.error("expected \\" + order + "-grams:, but found " + Words.quote(line));
      }
    }
    if (!line.strip().equals("\\end\\")) {
      throw lines.error("expected \\end\\, but found " + Words.quote(line));
    }
    if (words.names.find(Ngrams.END) < 0) {
      throw lines.error("the model has no " + Ngrams.END + ", so no sentence can end");
    }
    return ngrams.toAcceptor(words.names);
  }

  /** Returns the line after the section. */
  private String readSection(int order, long promised, boolean isLast) {
    Ngrams.Batch batch = new Ngrams.Batch(order);
    fields = new int[2 * (order + 2)];
    long found = 0;
    String line = next();
    for (int count = split(line); line.charAt(fields[0]) != '\\'; count = split(line)) {
      add(line, count, batch, isLast);
      if (batch.size == Ngrams.Batch.SIZE) {
        flush(batch, MOST_WAITING);
        batch = new Ngrams.Batch(order);
      }
      line = next();
      found++;
    }
    flush(batch, 0);
    if (found != promised) {
      throw lines.error(
          "the header promises " + promised + " " + order + "-grams, but there are " + found);
    }
    return line;
  }

  /** Finds the fields between runs of spaces and tabs, and returns their number. */
  private int split(String line) {
    int edges = 0;
    for (int at = 0; at <= line.length(); at++) {
      boolean isBlank = at == line.length() || line.charAt(at) == ' ' || line.charAt(at) == '\t';
      if (isBlank == (edges % 2 == 1) && edges++ < fields.length) {
        fields[edges - 1] = at;
      }
    }
    return edges / 2;
  }

  /** Hands a batch on, and waits until only so many are not yet in the trie. */
  private void flush(Ngrams.Batch batch, int most) {
    Ngrams trie = ngrams;
    waiting.add(CompletableFuture.supplyAsync(() -> trie.add(batch), adder));
    while (waiting.size() > most) {
      long repeated;
      try {
        repeated = waiting.remove().join();
      } catch (CompletionException failed) {
        if (failed.getCause() instanceof OutOfMemoryError full) {
          throw full;
        }
        throw failed;
      }
      if (repeated > 0) {
        throw lines.error(repeated, "this n-gram is listed twice");
      }
    }
  }

  private String field(String line, int place) {
    return line.substring(fields[2 * place], fields[2 * place + 1]);
  }

  private int newWord(String word) {
    if (word.equals(Transducer.IDENTITY) || word.equals(Transducer.UNKNOWN)) {
      throw lines.error(Words.quote(word) + " is a wildcard, and no word");
    }
    return words.add(word);
  }

  private void add(String line, int count, Ngrams.Batch batch, boolean isLast) {
    int order = batch.words.length;
    if (count <= order || count > order + 2) {
      throw lines.error(
          "expected a logarithm, "
              + order
              + (order == 1 ? " word" : " words")
              + ", and perhaps a back-off weight");
    }
    for (int i = 0; i < order; i++) {
      int word =
          order == 1
              ? newWord(field(line, 1))
              : words.find(line, fields[2 * i + 2], fields[2 * i + 3]);
      if (word < 0) {
        throw lines.error(Words.quote(field(line, i + 1)) + " is not among the 1-grams");
      }
      batch.words[i][batch.size] = word;
    }
    double cost = cost(line, 0);
    if (Double.isInfinite(cost) && field(line, order).equals(Ngrams.END)) {
      throw lines.error("the end of a sentence cannot have the probability 0; write -99");
    }
    double backOff = count == order + 1 ? 0 : cost(line, order + 1);
    batch.costs[batch.size] = cost;
    batch.backOffs[batch.size] = isLast ? 0 : backOff;
    batch.lines[batch.size++] = lines.number();
  }

  /**
   * Returns the value of a field of at most 15 digits with perhaps a minus and a point, and else
   * NaN. Its digits and the power of ten are both exact, so their quotient is rounded correctly.
   */
  private double plainDecimal(String line, int place) {
    int from = fields[2 * place];
    int to = fields[2 * place + 1];
    boolean isNegative = line.charAt(from) == '-';
    int first = isNegative ? from + 1 : from;
    long digits = 0;
    long scale = 0;
    for (int at = first; at < to; at++) {
      char c = line.charAt(at);
      if (c >= '0' && c <= '9' && to - first <= 15) {
        digits = 10 * digits + (c - '0');
        scale *= 10;
      } else if (c == '.' && scale == 0 && at > first) {
        scale = 1;
      } else {
        return Double.NaN;
      }
    }
    return first == to
        ? Double.NaN
        : (double) (isNegative ? -digits : digits) / (double) Math.max(1, scale);
  }

  private double cost(String line, int place) {
    double plain = plainDecimal(line, place);
    if (!Double.isNaN(plain)) {
      return 0 - plain * LN10;
    }
    String field = field(line, place);
    double logarithm = Words.logarithm(field);
    if (!(Math.abs(logarithm) < 1e290) && logarithm != Double.NEGATIVE_INFINITY) {
      throw lines.error(
          "bad weight " + Words.quote(field) + ": expected a logarithm to the base 10");
    }
    return 0 - logarithm * LN10;
  }
}
