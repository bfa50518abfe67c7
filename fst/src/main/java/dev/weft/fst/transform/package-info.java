/** Operations that make a transducer from a grammar, or from another transducer. */
package dev.weft.fst.transform;
