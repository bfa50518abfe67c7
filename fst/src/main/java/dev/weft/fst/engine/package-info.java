/** Internal: asks a question of a cascade, through whichever of the two solvers suits it. */
package dev.weft.fst.engine;
