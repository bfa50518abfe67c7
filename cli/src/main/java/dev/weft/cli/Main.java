package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.WeftException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The entry point: picks a command, and turns what it throws into a message and a status. */
@Command(
    name = "weft",
    description = "Compose a weighted context-free grammar with weighted transducers, exactly.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "",
    footer = {
      "",
      "Example:",
      "  weft best english.pcfg errors.fst.txt --observed 'uh the cat sleeps'",
      "",
      "Status: 0 answered; 1 bad input; 2 wrong usage; 3 divergent, impossible or over a limit."
    })
public final class Main {
  static final int BAD_INPUT = 1;
  static final int WRONG_USAGE = 2;
  static final int NO_ANSWER = 3;

  /** The commands under their headings, in the order of the help. */
  private static final List<Map.Entry<String, List<String>>> GROUPS =
      List.of(
          Map.entry("Jobs", List.of("clean", "interpret", "generate", "correct", "compose")),
          Map.entry(
              "Questions about a grammar and its transducers",
              List.of("weight", "best", "sample", "counts", "surprisal", "next", "confidence")),
          Map.entry(
              "Tools for files",
              List.of("induce", "errors", "train", "convert", "info", "draw", "completion")));

  static final List<String> COMMANDS =
      GROUPS.stream().flatMap(group -> group.getValue().stream()).toList();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help. Each command has its own.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    // No option is a date, and the parser would load a converter for each kind.
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    System.exit(run(args, Console.ofProcess(null)));
  }

  /** Runs a command with the help of a cluster, and returns its status. */
  public static int run(String[] args, Cluster cluster) {
    return run(args, Console.ofProcess(cluster));
  }

  /** Returns the command for some arguments that were parsed before, with its name first. */
  static Action parse(List<String> args) {
    List<CommandLine> parsed =
        parser(args.get(0)).parseArgs(args.toArray(String[]::new)).asCommandLineList();
    return parsed.get(parsed.size() - 1).getCommand();
  }

  private static Action command(String name) {
    return switch (name) {
      case "clean" -> new CleanCommand();
      case "interpret" -> new InterpretCommand();
      case "generate" -> new GenerateCommand();
      case "correct" -> new CorrectCommand();
      case "compose" -> new ComposeCommand();
      case "weight" -> new WeightCommand();
      case "best" -> new BestCommand();
      case "sample" -> new SampleCommand();
      case "counts" -> new CountsCommand();
      case "surprisal" -> new SurprisalCommand();
      case "next" -> new NextCommand();
      case "confidence" -> new ConfidenceCommand();
      case "induce" -> new InduceCommand();
      case "errors" -> new ErrorsCommand();
      case "train" -> new TrainCommand();
      case "convert" -> new ConvertCommand();
      case "info" -> new InfoCommand();
      case "draw" -> new DrawCommand();
      default -> new CompletionCommand();
    };
  }

  /** Describes only the command that is asked for, if it can: each takes time to reflect on. */
  private static CommandLine parser(String first) {
    CommandLine parser = new CommandLine(new Main());
    boolean one = COMMANDS.contains(first) && !first.equals("completion");
    (one ? List.of(first) : COMMANDS).forEach(name -> parser.addSubcommand(name, command(name)));
    parser
        .getCommandSpec()
        .version(
            "weft "
                + Objects.requireNonNullElse(
                    Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
    return parser
        .setHelpFactory((command, colours) -> new HelpOrder(command, colours, GROUPS))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30);
  }

  /** Options may stand anywhere, so the first word that names a command goes to the front. */
  private static List<String> commandFirst(String[] args) {
    List<String> words = new ArrayList<>(List.of(args));
    if (!words.isEmpty() && words.get(0).equals("help")) {
      Collections.rotate(words, -1);
      words.set(words.size() - 1, "--help");
    }
    IntStream.range(0, words.size())
        .filter(i -> COMMANDS.contains(words.get(i)) && words.get(0).startsWith("-"))
        .findFirst()
        .ifPresent(i -> Collections.rotate(words.subList(0, i + 1), 1));
    return words;
  }

  /**
   * The parser takes -- for the end of the options even as a value. A blank after it changes no
   * word.
   */
  private static List<String> withDashesAsWords(List<String> words) {
    for (String option : List.of("--observed", "--unknown-as")) {
      for (int i = 0; i < words.size(); i++) {
        if (words.get(i).equals(option + "=--")
            || (i > 0 && words.get(i - 1).equals(option) && words.get(i).equals("--"))) {
          words.set(i, words.get(i) + " ");
        }
      }
    }
    return words;
  }

  static int run(String[] args, Console console) {
    List<String> words = withDashesAsWords(commandFirst(args));
    try (console) {
      execute(words, console);
      return console.status();
    } catch (ParameterException e) {
      String command = e.getCommandLine().getCommandSpec().qualifiedName();
      List<String> near =
          e instanceof CommandLine.UnmatchedArgumentException unknown
              ? unknown.getSuggestions()
              : List.of();
      console.warn(e.getMessage() + (near.isEmpty() ? "" : "; did you mean " + near.get(0) + "?"));
      return fail(console, "see '" + command + " --help'", WRONG_USAGE);
    } catch (InvalidPathException | UncheckedIOException e) {
      return fail(console, e.getMessage(), BAD_INPUT);
    } catch (WeftException e) {
      return fail(
          console, Wording.of(e.message()), e instanceof InputException ? BAD_INPUT : NO_ANSWER);
    } catch (IOException e) {
      return console.readerHasGone() ? 0 : fail(console, e.getMessage(), BAD_INPUT);
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      Message advice =
          Message.of(
              "Use fewer --threads, or give Java more with ",
              Setting.HEAP.to((2 + megabytes / 512) + "g"));
      return fail(
          console,
          "out of memory in a heap of " + megabytes + " MB. " + Wording.of(advice),
          NO_ANSWER);
    }
  }

  private static void execute(List<String> words, Console console) throws IOException {
    CommandLine parser = parser(words.isEmpty() ? "" : words.get(0));
    if (words.stream().anyMatch(word -> word.indexOf('\uFFFD') >= 0)) {
      throw new ParameterException(
          parser, "an argument has characters that this locale cannot pass on; set LC_ALL=C.UTF-8");
    }
    List<CommandLine> parsed = parser.parseArgs(words.toArray(String[]::new)).asCommandLineList();
    CommandLine last = parsed.get(parsed.size() - 1);
    if (parser.isVersionHelpRequested()) {
      console.print(out -> out.write(parser.getCommandSpec().version()[0] + "\n"));
    } else if (parser.isUsageHelpRequested() || last.isUsageHelpRequested()) {
      console.print(out -> out.write(last.getUsageMessage(CommandLine.Help.Ansi.OFF)));
    } else if (last.getCommand() instanceof Action action) {
      action.run(console);
      console.files.commit();
    } else {
      throw new ParameterException(parser, "name a command: " + String.join(", ", COMMANDS));
    }
  }

  private static int fail(Console console, @Nullable String message, int status) {
    console.warn(String.valueOf(message));
    return status;
  }
}
