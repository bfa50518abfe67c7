package dev.weft.bench;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The whole jobs, on real files: their times and their scores. */
final class Tasks {
  private static final int ROUNDS = 3;
  private static final int SHORT_ROUNDS = 7;

  private static final String WEFT = "WEFT_JAVA_OPTS=-Xmx512m weft ";
  private static final String TOOLS = "\"$C/../tools/\"";

  private final Shell shell;

  Tasks(Shell shell) {
    this.shell = shell;
  }

  void transcripts() throws IOException {
    shell.run(
        "weft induce \"$C/gum_fluent.trees.gz\" -o fluent.pcfg; weft induce \"$C/gum_shipped.trees.gz\" -o shipped.pcfg");
    String calls = WEFT + "clean \"$C/switchboard.written.txt\" ";
    Table.compare(
        ROUNDS,
        shell.timed(WEFT + "best fluent.pcfg --observed-file \"$C/switchboard.txt\""),
        new Table.Target(
            "`clean` of 4,209 lines of calls, built in / `best` under the induced grammar",
            shell.timed(calls + "> built-in"),
            0.3),
        new Table.Target(
            "The same with that grammar, in 512 MB",
            shell.timed(calls + "--grammar fluent.pcfg > fluent"),
            2));
    shell.run(calls + "--grammar shipped.pcfg > shipped");
    String scoring = TOOLS + "score_clean.py \"$C/switchboard\" < ";
    Table.score("F on the calls, built in", number(scoring + "built-in", "F ([\\d.]+)"), 74, true);
    double fluent = number(scoring + "fluent", "F ([\\d.]+)");
    Table.score("F on the calls, with the grammar", fluent, 80, true);
    Table.score(
        "The same from the treebank as it is shipped",
        number(scoring + "shipped", "F ([\\d.]+)"),
        Math.round(10 * fluent - 20) / 10.0,
        true);
    String unchanged = " | " + TOOLS + "score_lines.py \"$C/fluent.txt\" 0";
    Table.score(
        "Of 1,000 fluent sentences unchanged, built in",
        number(WEFT + "clean \"$C/fluent.txt\"" + unchanged, "(\\d+) of"),
        988,
        true);
    Table.score(
        "The same with the grammar",
        number(WEFT + "clean \"$C/fluent.txt\" --grammar fluent.pcfg" + unchanged, "(\\d+) of"),
        988,
        true);
    String corrected =
        "cut -f1 \"$C/corrections.tsv\" | "
            + WEFT
            + "clean - --grammar fluent.pcfg | "
            + TOOLS
            + "score_lines.py \"$C/corrections.tsv\" 0 --words";
    Table.score(
        "Of 790 corrections right, with the grammar", number(corrected, "(\\d+) of"), 435, true);
  }

  void commands() throws IOException {
    String lattices = " --lattices \"$C/home.slf.gz\" ";
    String dictionary =
        "--dictionary \"$(dpkg -L pocketsphinx-en-us | grep 'cmudict-en-us.dict$')\" ";
    Table.compare(
        ROUNDS,
        shell.timed(WEFT + "best \"$C/home.abnf\"" + lattices),
        new Table.Target(
            "`interpret` of 140 lattices, in 512 MB / `best` without a channel",
            shell.timed(WEFT + "interpret \"$C/home.abnf\"" + lattices + "> plain"),
            8),
        new Table.Target(
            "The same with near misses and CMUdict",
            shell.timed(
                WEFT + "interpret \"$C/home_guarded.abnf\"" + lattices + dictionary + "> guarded"),
            8));
    String scoring = TOOLS + "score_commands.py \"$C/home.tsv\" < ";
    Table.score(
        "Of 140 lattices right, with no options",
        number(scoring + "plain", "(\\d+) of"),
        125,
        true);
    Table.score("Their wrong actions", number(scoring + "plain", "(\\d+) wrong"), 8, false);
    Table.score(
        "Of 140 lattices right, with near misses and CMUdict",
        number(scoring + "guarded", "(\\d+) of"),
        133,
        true);
    Table.score("Their wrong actions then", number(scoring + "guarded", "(\\d+) wrong"), 3, false);
  }

  void sentences() throws IOException {
    shell.run(
        """
        cp $(dpkg -L apertium-eng-spa apertium-spa-cat | grep -E '/(eng-spa|spa-cat).autop?gen.bin') .
        cp "$C/../cases/tasks/spanish.fcfg" .
        cut -f1 "$C/spanish_errors.tsv" > all.txt
        head -n 1 all.txt > first.txt
        sed 's/{?noun}/balda/; s/{?adj}/santo/; s/{?verb}/insensibilizar/' spanish.fcfg > small.fcfg
        echo "S -> '{?noun}<n><m><sg>'" | weft generate - --generator spa-cat.autogen.bin --max-words 1 > nouns.txt
        printf '%s\\n' "S -> NP 'de<pr>' NP" "NP -> 'el<det><def><m><sg>' N" > catalan.cfg
        grep -E '^[A-Z][a-z]+$' nouns.txt | sed -n '0~4s/.*/N -> "\\L&<n><m><sg>"/p' | sed -n 1,1500p >> catalan.cfg
        test "$(wc -l < catalan.cfg)" = 1502
        """);
    String weft = "WEFT_JAVA_OPTS=-Xmx1g weft ";
    String correct =
        weft + "correct --generator eng-spa.autogen.bin --post-generator eng-spa.autopgen.bin ";
    String first = correct + "spanish.fcfg --observed-file first.txt";
    Table.compare(
        SHORT_ROUNDS,
        shell.timed(correct + "small.fcfg --observed-file first.txt"),
        new Table.Target(
            "`correct` of one line, with the whole Spanish lexicon / with its own words",
            shell.timed(first),
            2));
    Table.compare(
        SHORT_ROUNDS,
        shell.timed(first),
        new Table.Target(
            "The same for 1,000 lines, in 1 GB / for one",
            shell.timed(correct + "spanish.fcfg --observed-file all.txt > corrected"),
            5));
    String catalan = weft + "best catalan.cfg --generator spa-cat.autogen.bin --unknown drop";
    Table.compare(
        SHORT_ROUNDS,
        shell.timed(catalan),
        new Table.Target(
            "`best` of 1,500 Catalan nouns, with a post-generator / without",
            shell.timed(catalan + " --post-generator spa-cat.autopgen.bin"),
            2));
    Table.score(
        "Of 1,000 Spanish sentences with an error, corrected",
        number(
            "cut -f2 corrected | " + TOOLS + "score_lines.py \"$C/spanish_errors.tsv\" 0",
            "(\\d+) of"),
        990,
        true);
  }

  /** Runs a command, and returns the number that a pattern finds in what it prints. */
  private double number(String command, String pattern) throws IOException {
    shell.run(command);
    Matcher found = Pattern.compile(pattern).matcher(String.join("\n", shell.lines("out")));
    Checks.holds(found.find(), command + " prints a score");
    return Double.parseDouble(found.group(1));
  }
}
