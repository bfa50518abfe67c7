/** Operations that make one grammar from another. */
package dev.weft.core.transform;
