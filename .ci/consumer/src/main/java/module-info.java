/** Uses Weft as a module, so that only what it exports is in reach. */
module example {
  requires dev.weft.io;
}
