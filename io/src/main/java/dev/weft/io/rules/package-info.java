/**
 * Internal: the grammars of speech recognisers. JSGF, and SRGS as ABNF or XML, are each parsed into
 * a {@code RuleFile}; the files are linked; and the expansions become plain rules.
 */
package dev.weft.io.rules;
