package dev.weft.io.rules;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The imports of one JSGF file, indexed so that a name is found without going through them all. */
final class Imports {
  private static final String ALL = "*";

  private final Map<String, List<RuleFile>> byPublicRule;

  /** By the rule that an import names, which may be {@link #ALL}. */
  private final Map<String, Set<RuleFile>> byRule = new HashMap<>();

  /** By each end of a grammar's name that follows a point, and by its full name. */
  private final Map<String, Set<RuleFile>> byShortName = new HashMap<>();

  private final Map<String, RuleFile> byFullName = new HashMap<>();

  /** Takes an index of all files that were read, by their public rules. */
  Imports(Map<String, List<RuleFile>> byPublicRule) {
    this.byPublicRule = byPublicRule;
  }

  void add(String grammar, RuleFile file, String rule) {
    byRule.computeIfAbsent(rule, fresh -> new LinkedHashSet<>()).add(file);
    byFullName.put(grammar, file);
    for (int at = grammar.indexOf('.'); at >= 0; at = grammar.indexOf('.', at + 1)) {
      byShortName
          .computeIfAbsent(grammar.substring(at + 1), fresh -> new LinkedHashSet<>())
          .add(file);
    }
  }

  /**
   * Returns the files that a plain name may come from. An import by name beats one of all rules.
   */
  List<RuleFile> sources(String rule) {
    Set<RuleFile> named = byRule.getOrDefault(rule, Set.of());
    return having(rule, named.isEmpty() ? byRule.getOrDefault(ALL, Set.of()) : named);
  }

  /** Does the same for a rule after a grammar's name. A full name beats a short one. */
  List<RuleFile> sources(String grammar, String rule) {
    RuleFile full = byFullName.get(grammar);
    if (full != null && full.isPublic(rule)) {
      return List.of(full);
    }
    List<RuleFile> all = having(rule, byShortName.getOrDefault(grammar, Set.of()));
    List<RuleFile> imported =
        all.stream()
            .filter(
                file ->
                    Stream.of(rule, ALL)
                        .anyMatch(key -> byRule.getOrDefault(key, Set.of()).contains(file)))
            .toList();
    return imported.isEmpty() ? all : imported;
  }

  /** Returns an imported grammar that a name stands for. */
  Optional<RuleFile> anyNamed(String grammar) {
    return Optional.ofNullable(byFullName.get(grammar))
        .or(() -> byShortName.getOrDefault(grammar, Set.of()).stream().findFirst());
  }

  private List<RuleFile> having(String rule, Set<RuleFile> some) {
    List<RuleFile> owners = byPublicRule.getOrDefault(rule, List.of());
    Collection<RuleFile> fewer = owners.size() < some.size() ? owners : some;
    return fewer.stream().filter(file -> some.contains(file) && file.isPublic(rule)).toList();
  }
}
