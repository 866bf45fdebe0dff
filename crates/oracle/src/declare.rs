//! Macros that give every solver's options and methods the same shape.

