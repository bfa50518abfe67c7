package dev.weft.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Help that lists the commands by groups; and a command's own options first, and then those that it
 * shares, each as declared.
 */
final class HelpOrder extends CommandLine.Help {
  private static final List<Class<?>> SHARED =
      List.of(
          AnalysisAction.class,
          WriteFlags.class,
          ObservationFlags.class,
          HearingFlags.class,
          RowAction.class,
          ObservingAction.class,
          CascadeAction.class,
          ReadFlags.Encodings.class,
          ReadFlags.class,
          Action.class);

  private final List<Map.Entry<String, List<String>>> groups;

  HelpOrder(
      CommandSpec command, ColorScheme colours, List<Map.Entry<String, List<String>>> groups) {
    super(command, colours);
    this.groups = groups;
  }

  /**
   * The table is laid out whole, so that its columns line up, and each heading goes before its
   * first row.
   */
  @Override
  public String commandList() {
    String table = super.commandList();
    for (Map.Entry<String, List<String>> group : groups) {
      table =
          table.replaceFirst(
              "(?m)^(?=  " + group.getValue().get(0) + " )", "\n" + group.getKey() + ":\n");
    }
    return table;
  }

  @Override
  public Comparator<OptionSpec> createDefaultOptionSort() {
    return Comparator.comparingInt(
        option ->
            option.userObject() instanceof java.lang.reflect.Field field
                ? SHARED.indexOf(field.getDeclaringClass())
                : -1);
  }
}
