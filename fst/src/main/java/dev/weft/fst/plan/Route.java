package dev.weft.fst.plan;

/** A way to answer a question. All give the same answers, and none calls another. */
public enum Route {
  /** A* under language models. Its budget is in steps, up to the first answer. */
  SEARCH("search"),
  /** A* through a grammar's lists of words. Its budget is for the forest of the first answer. */
  MATCH("search"),
  /** The forest of just those words of the lists that fit the observation. */
  SHORTLIST("forest"),
  /** The paths of a regular grammar's automaton. */
  AUTOMATON("forest"),
  /** CKY. It knows its size before it starts, and needs no budget. */
  CHART("chart"),
  /** The composed grammar itself. Its budget is in edges. */
  FOREST("forest");

  /** The engine that the manual counts it under. */
  public final String engine;

  Route(String engine) {
    this.engine = engine;
  }
}
