package dev.weft.tasks.commands;

import dev.weft.core.InputException;
import dev.weft.core.transform.TaggedGrammar;
import dev.weft.core.transform.TaggedGrammar.Definition;
import dev.weft.core.transform.TaggedGrammar.Tag;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.CompilerEnvirons;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.Parser;
import org.mozilla.javascript.RhinoException;
import org.mozilla.javascript.Script;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;
import org.mozilla.javascript.Undefined;
import org.mozilla.javascript.ast.BigIntLiteral;

/**
 * The compiled tags of a grammar, and the scopes that SISR runs them in: one for each use of a
 * rule, within one for its file's header. Safe to share.
 */
final class Scripts {
  /** By file, by rule or an empty string for the header, and by text. */
  private final Map<List<String>, Compiled> compiled = new HashMap<>();

  private record Compiled(Script script, String file, long line) {}

  Scripts(List<Definition> rules) {
    try (Context context = Sandbox.INSTANCE.enterContext()) {
      for (Definition rule : rules) {
        rule.file().header().forEach(tag -> compile(context, rule.file().name(), "", tag));
        rule.tags().forEach(tag -> compile(context, rule.file().name(), rule.name(), tag));
      }
    }
  }

  private void compile(Context context, String file, String rule, Tag tag) {
    try {
      compiled.computeIfAbsent(
          List.of(file, rule, tag.text()),
          key -> {
            CompilerEnvirons settings = new CompilerEnvirons();
            settings.initFromContext(context);
            new Parser(settings)
                .parse(tag.text(), file, (int) tag.line())
                .visit(
                    node -> {
                      if (node
                          instanceof
                          BigIntLiteral) { // One power of such a number cannot be stopped.
                        throw new InputException(file, tag.line(), "a tag cannot have a BigInt");
                      }
                      return true;
                    });
            return new Compiled(
                context.compileString(tag.text(), file, (int) tag.line(), null), file, tag.line());
          });
    } catch (RhinoException e) {
      throw new InputException(
          file, Math.max(tag.line(), e.lineNumber()), "this tag is no ECMAScript: " + e.details());
    }
  }

  /** The standard objects of one utterance. The next gets new ones, so nothing lasts. */
  final class Session {
    private @Nullable ScriptableObject standard;

    /** The evaluation of one derivation. */
    final class Run implements AutoCloseable {
      private final Context context = Sandbox.INSTANCE.enterContext();
      private final ScriptableObject root =
          standard != null ? standard : Sandbox.standardObjects(context);
      private final Map<String, Scriptable> globals = new HashMap<>();
      private final IdentityHashMap<Values.Use, Scope> scopes = new IdentityHashMap<>();
      private @Nullable Compiled last;

      Run() {
        standard = root;
        Sandbox.start(context);
      }

      /** Runs a tag, and returns its rule's value after that. */
      @Nullable Object execute(Values.Use use, String tag) {
        Scope scope = scopes.computeIfAbsent(use, fresh -> new Scope(use, global(use.rule.file())));
        scope.update();
        execute(List.of(use.rule.file().name(), use.rule.name(), tag), scope.variables);
        return scope.variables.get("out", scope.variables);
      }

      private void execute(List<String> key, Scriptable scope) {
        Compiled tag = Objects.requireNonNull(compiled.get(key));
        last = tag;
        guarded(() -> tag.script.exec(context, scope, scope));
      }

      @Nullable Object exported(@Nullable Object value) {
        return guarded(() -> ScriptValues.exported(ScriptValues.imported(value, context, root)));
      }

      /** The last tag that ran takes the blame. */
      private @Nullable Object guarded(Supplier<@Nullable Object> work) {
        String file = last == null ? "" : last.file;
        long line = last == null ? 0 : last.line;
        try {
          return work.get();
        } catch (RhinoException e) {
          boolean isPlaced = e.sourceName() != null && e.lineNumber() > 0;
          String cause =
              e.details().contains("sealed")
                  ? "a rule's tag may only read the header's variables, and must declare its own with var"
                  : e.details();
          throw new InputException(
              isPlaced ? e.sourceName() : file,
              isPlaced ? e.lineNumber() : line,
              "a tag fails: " + cause);
        } catch (Sandbox.Stopped e) {
          throw new InputException(file, line, "a tag is stopped, since " + e.getMessage());
        } catch (StackOverflowError
            | OutOfMemoryError
            | IndexOutOfBoundsException
            | NegativeArraySizeException e) {
          throw new InputException(file, line, "a tag is stopped, since it grows without end");
        }
      }

      /** The header's tags run first, and their variables can then only be read. */
      private Scriptable global(TaggedGrammar.File file) {
        return globals.computeIfAbsent(
            file.name(),
            name -> {
              ScriptableObject global = (ScriptableObject) context.newObject(root);
              global.setPrototype(root);
              global.setParentScope(null);
              file.header().forEach(tag -> execute(List.of(name, "", tag.text()), global));
              global.sealObject();
              return global;
            });
      }

      @Override
      public void close() {
        context.close();
      }

      /**
       * The variables of one use of a rule: {@code out}, {@code rules}, {@code meta}, and those
       * that its tags declare.
       */
      private final class Scope {
        final Scriptable variables = context.newObject(root);
        private final Scriptable rules = context.newObject(root);
        private final Scriptable meta = context.newObject(root);
        private final Values.Use use;
        private int known;
        private @Nullable Object latest = Undefined.instance;
        private Object latestMeta = Undefined.instance;

        Scope(Values.Use use, Scriptable global) {
          this.use = use;
          variables.setParentScope(global);
          variables.put("out", variables, context.newObject(root));
          variables.put("rules", variables, rules);
          variables.put("meta", variables, meta);
          define(rules, "latest", () -> latest);
          define(meta, "latest", () -> latestMeta);
          define(meta, "current", () -> about(use));
        }

        private void define(Scriptable holder, String name, Supplier<@Nullable Object> result) {
          ScriptableObject.defineProperty(
              holder,
              name,
              new LambdaFunction(root, name, 0, (inner, scope, self, arguments) -> result.get()),
              ScriptableObject.DONTENUM);
        }

        private Scriptable about(Values.Use some) {
          Scriptable facts = context.newObject(root);
          facts.put("text", facts, some.text());
          return facts;
        }

        /** Adds the rules that were referred to since the last tag. */
        void update() {
          for (; known < use.references.size(); known++) {
            Values.Use reference = use.references.get(known);
            latest = ScriptValues.imported(reference.value, context, root);
            latestMeta = about(reference);
            rules.put(reference.rule.name(), rules, latest);
            meta.put(reference.rule.name(), meta, latestMeta);
          }
        }
      }
    }
  }
}
