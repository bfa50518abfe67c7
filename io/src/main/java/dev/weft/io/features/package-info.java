/**
 * Compiles NLTK's feature grammars to plain ones.
 *
 * <p>A node's category is the head of its rule, after each daughter is unified with the category of
 * its child. So it holds just what the words below it say, a value that they leave open stays open,
 * and each tree has one labelling. {@link dev.weft.io.features.Categories} finds the categories
 * bottom-up, and {@link dev.weft.io.features.LocalTrees} makes a rule of each local tree.
 */
package dev.weft.io.features;
